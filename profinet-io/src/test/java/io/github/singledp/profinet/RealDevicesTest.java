// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.profinet.Bench.Handler;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedGateway.Habit;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What real device stacks have been seen or reported to do. */
class RealDevicesTest {
    private final Bench bench = new Bench();

    @ParameterizedTest
    @CsvSource({"3, 4", "31, 4", "3, 11"})
    void afterAPullAlarmNoInputsCountUntilTheModuleIsBack(int pull, int back) {
        SimulatedGateway gateway = bench.gateway();
        Handler handler = bench.awaitEcho(bench.connect());

        gateway.raiseAlarm(pull, 0);
        bench.run(100);
        handler.inputs.clear();
        bench.run(10_000);

        assertThat(handler.inputs).isEmpty();
        assertThat(handler.losses).singleElement().asString().contains("has lost a module");
        assertThat(handler.alarms).singleElement().asString().contains("slot 1", "module pulled");
        gateway.raiseAlarm(back, 0);
        bench.awaitEcho(handler);
    }

    @Test
    void aDeviceHasAMinuteToGetReady() {
        SimulatedGateway gateway = bench.gateway(Habit.NEVER_READY);
        Handler handler = bench.connect();
        bench.run(58_000);

        gateway.habits.clear();
        bench.awaitEcho(handler);

        assertThat(gateway.connections).hasSize(1);
    }

    @Test
    void aConnectIsNotRepeatedWithinASecond() {
        SimulatedGateway gateway = bench.gateway();
        Handler handler = bench.connect();
        bench.run(300);
        bench.network.towardHost = bytes -> List.of();

        bench.run(1300);

        assertThat(gateway.connections).hasSize(1);
        assertThat(handler.connection.retries()).isZero();
    }

    @Test
    void theFirstRefusalIsReported() {
        bench.gateway(Habit.REFUSES_CONNECT);
        Handler handler = bench.connect();

        bench.run(10_000);

        assertThat(handler.losses).isNotEmpty().allMatch(reason -> reason.contains("DB810210"));
    }

    @Test
    void cyclicDataMayComeFromThePortsAddress() {
        bench.gateway(Habit.SENDS_FROM_ITS_PORT);

        assertThat(bench.awaitEcho(bench.connect()).losses).isEmpty();
    }
}
