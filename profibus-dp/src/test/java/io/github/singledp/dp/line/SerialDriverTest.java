// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.BaudRate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerialDriverTest {
    private static final BaudRate RATE = new BaudRate(93_750);
    private static final int EIGHT_BITS = 0x30;
    private static final int PARITY = 0x100;

    private final List<String> warnings = new ArrayList<>();

    private void check(int flags, int speed) throws IOException {
        new SerialDriver((request, termios) -> {
                    termios[2] = flags;
                    termios[10] = speed;
                    return request == SerialDriver.TCGETS2;
                })
                .checkFormat("ttyS1", RATE, true, warnings::add);
    }

    @Test
    void aRateThatNoStationCanReadIsRefused() {
        assertThatThrownBy(() -> check(EIGHT_BITS | PARITY, 115_200))
                .hasMessageContaining("ttyS1 set 115200 baud in place of 93750");
    }

    @Test
    void aRateOutsideTheStandardThatMayWorkGetsAWarning() throws IOException {
        check(EIGHT_BITS | PARITY, 93_750);
        check(EIGHT_BITS | PARITY, 93_600);
        check(EIGHT_BITS | PARITY, 0);
        assertThat(warnings).isEmpty();
        check(EIGHT_BITS | PARITY, 92_307);
        assertThat(warnings).singleElement().asString().contains("92307 baud in place of 93750");
    }

    @Test
    void aDriverThatDropsTheParityIsRefused() {
        assertThatThrownBy(() -> check(EIGHT_BITS, 93_750)).hasMessageContaining("does not do even parity");
    }

    /** The flags: 1 enabled, 2 RTS high while sending, 4 RTS low while sending, 16 echo, 32 termination. */
    @ParameterizedTest
    @CsvSource({"0, 3", "2, 3", "4, 5", "36, 37", "53, 53"})
    void rs485KeepsTerminationPolarityAndDelays(int before, int after) {
        int[] kernel = {before, 2, 7, 0, 0, 0, 0, 0};
        SerialDriver driver = new SerialDriver((request, mode) -> {
            boolean sets = request == SerialDriver.TIOCSRS485;
            System.arraycopy(sets ? mode : kernel, 0, sets ? kernel : mode, 0, kernel.length);
            return true;
        });
        assertThat(driver.enableRs485()).isTrue();
        assertThat(kernel).startsWith(after, 2, 7);
    }

    @Test
    void aDriverWithoutRs485MayRefuseTheModeOrLeaveItOff() {
        assertThat(new SerialDriver((request, mode) -> request == SerialDriver.TIOCGRS485).enableRs485())
                .isFalse();
        assertThat(new SerialDriver((request, mode) -> {
                            mode[0] = 0;
                            return true;
                        })
                        .enableRs485())
                .isFalse();
    }
}
