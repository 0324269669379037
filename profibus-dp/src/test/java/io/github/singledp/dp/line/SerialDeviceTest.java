// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.parallel.ResourceLock;

/** A pseudo-terminal has neither RTS nor an RS-485 mode, so these are read from what jSerialComm was told. */
@Timeout(value = 20, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ResourceLock(Pty.LOCK)
class SerialDeviceTest {
    private final Pty pty = new Pty();
    private final List<String> warnings = new ArrayList<>();

    private SerialDevice device(boolean rs485) {
        return new SerialDevice(
                pty.path(), new BaudRate(93_750), rs485, Executors.defaultThreadFactory(), warnings::add);
    }

    @AfterEach
    void closePty() {
        pty.close();
    }

    @Test
    void rtsStaysLowUntilTheFirstWrite() throws IOException {
        try (Line line = device(false).open()) {
            assertThat(line.read(0)).isNull();
            assertThat(line).extracting("port.isRtsEnabled").isEqualTo(false);
            line.write(Bytes.of(1));
            assertThat(line).extracting("port.isRtsEnabled").isEqualTo(true);
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void rs485LeavesRtsAndTheModeToTheKernelAndSaysIfItHasNone() throws IOException {
        try (Line line = device(true).open()) {
            line.write(Bytes.of(1));
            assertThat(line)
                    .extracting("port.isRtsEnabled", "port.rs485ModeControlEnabled")
                    .containsExactly(false, false);
        }
        assertThat(warnings).singleElement().asString().contains("has no RS-485 mode");
    }

    @Test
    void withoutJnaRs485IsLeftToTheLibraryWithAWarning() throws IOException {
        try (Line line = device(true).open(null)) {
            assertThat(line)
                    .extracting("port.rs485Mode", "port.rs485ModeControlEnabled")
                    .containsExactly(true, true);
        }
        assertThat(warnings).singleElement().asString().contains("net.java.dev.jna:jna");
    }

    @Test
    void theRateIsReadBackFromTheKernel() throws IOException {
        try (Line ignored = device(false).open()) {
            SerialDriver driver = Ioctl.SYSTEM.driverOf(pty.path());
            assertThatThrownBy(() -> driver.checkFormat("it", new BaudRate(19_200), false, warnings::add))
                    .hasMessageContaining("set 93750 baud in place of 19200");
        }
    }

    @Test
    void aWriteThatBlocksFailsAndThePortOpensAgain() throws IOException {
        Bytes telegram = Bytes.copyOf(new byte[250]);
        try (Line line = device(false).open()) {
            assertThatThrownBy(() -> {
                        for (int count = 0; count < 100_000; count++) {
                            line.write(telegram);
                        }
                    })
                    .hasMessageContaining("has stopped sending");
        }
        device(false).open().close();
    }
}
