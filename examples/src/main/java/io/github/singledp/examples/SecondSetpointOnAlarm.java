// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import io.github.singledp.Command;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import org.apache.camel.builder.RouteBuilder;

/** Drops a controller to its second setpoint when its flow fails. Its test shows how to test a route on the simulator. */
public final class SecondSetpointOnAlarm extends RouteBuilder {
    private static final String UNIT = "singledp:5?port={{plant.port:sim}}&model=ssc";

    @Override
    public void configure() {
        from(UNIT)
                .filter()
                .body(
                        ProcessImage.class,
                        image -> image.zones().stream().anyMatch(SecondSetpointOnAlarm::heatsWithoutFlow))
                .setBody(constant(Command.write("secondSetpoint", true)))
                .to(UNIT)
                .log("The flow failed, so station 5 is on its second setpoint");
    }

    private static boolean heatsWithoutFlow(Zone zone) {
        return zone.alarms() != null && zone.alarms().contains("flow") && Boolean.FALSE.equals(zone.secondSetpoint());
    }
}
