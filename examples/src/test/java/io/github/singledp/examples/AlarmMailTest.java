// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.nio.file.Files;
import org.apache.camel.CamelContext;
import org.apache.camel.component.stub.StubComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.Test;

class AlarmMailTest {
    /** The example's own route, with the mail server replaced. */
    @Test
    void onlyTheBeginningOfAnAlarmIsSent() throws Exception {
        SimulatedBus bus = new SimulatedBus();
        SimulatedController unit = bus.add(5, "ssc", 1);
        unit.setAlarmBits(1, 0x20);
        try (CamelContext camel = Launched.tolerateStalls(new DefaultCamelContext())) {
            camel.getRegistry().bind("sim", bus);
            camel.addComponent("smtp", new StubComponent());
            PluginHelper.getRoutesLoader(camel)
                    .loadRoutes(ResourceHelper.fromString(
                            "mail.yaml", Files.readString(Launched.route("alarm-mail.yaml"))));
            camel.start();

            assertThat(camel.createConsumerTemplate().receiveBody("smtp://localhost", Launched.PATIENCE.toMillis()))
                    .asString()
                    .contains("\"event\":\"alarm\"", "\"found\":true");
        }
    }
}
