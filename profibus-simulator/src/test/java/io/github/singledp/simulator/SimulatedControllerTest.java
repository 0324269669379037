// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.VirtualTicker;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatedControllerTest {
    private final VirtualTicker ticker = new VirtualTicker();
    private final SimulatedController ssc = new SimulatedBus(new BaudRate(93_750), ticker).add(5, "ssc", 1);

    private void pass(int seconds) {
        ticker.sleepUntil(ticker.nanos() + TimeUnit.SECONDS.toNanos(seconds));
    }

    @Test
    void theTemperatureFollowsTheSetpointWhileOnAndTheRoomWhileOff() {
        ssc.setParameter(1, 0x21, 120);
        pass(5);
        assertThat(ssc.parameter(1, 0x10)).isStrictlyBetween(55.0, 120.0);
        pass(120);
        assertThat(ssc.parameter(1, 0x10)).isEqualTo(120);
        ssc.setMode(1, Mode.ON, false);
        pass(3600);
        assertThat(ssc.parameter(1, 0x10)).isEqualTo(20);
    }

    @ParameterizedTest
    @EnumSource(names = {"EVACUATING", "COOLING_DOWN"})
    void theseEndSwitchedOff(Mode mode) {
        ssc.setMode(1, mode, true);
        pass(60);
        assertThat(ssc.is(1, mode)).isFalse();
        assertThat(ssc.is(1, Mode.ON)).isFalse();
    }

    @Test
    void anUnknownModelIsRefused() {
        assertThatThrownBy(() -> new SimulatedBus().add(5, "r9000", 2)).hasMessageContaining("r4000");
    }
}
