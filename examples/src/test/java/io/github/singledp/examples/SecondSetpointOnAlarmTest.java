// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.spi.Registry;
import org.apache.camel.test.junit5.CamelTestSupport;
import org.junit.jupiter.api.Test;

class SecondSetpointOnAlarmTest extends CamelTestSupport {
    private static final int FLOW_ALARM = 1 << 5;

    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController unit = bus.add(5, "ssc", 1);

    @Override
    protected CamelContext createCamelContext() throws Exception {
        return Launched.tolerateStalls(super.createCamelContext());
    }

    @Override
    protected void bindToRegistry(Registry registry) {
        registry.bind("sim", bus);
    }

    @Override
    protected RouteBuilder createRouteBuilder() {
        return new SecondSetpointOnAlarm();
    }

    @Test
    void aFlowAlarmPutsTheUnitOnStandby() {
        consumer.receive("singledp:5?port=sim&model=ssc");
        assertThat(unit.is(1, Mode.SECOND_SETPOINT)).isFalse();

        unit.setAlarmBits(1, FLOW_ALARM);

        Launched.eventually().until(() -> unit.is(1, Mode.SECOND_SETPOINT));
    }
}
