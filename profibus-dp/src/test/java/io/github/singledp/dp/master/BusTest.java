// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.VirtualTicker;
import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class BusTest {
    private static final BaudRate RATE = new BaudRate(93_750);

    private final VirtualTicker ticker = new VirtualTicker();
    private final List<Fault.Kind> faults = new ArrayList<>();
    private final Monitor bus = new Monitor(
            () -> new ScriptedLine(RATE, ticker, ticker, Duration.ZERO, address -> false),
            BusSettings.of(RATE),
            ticker);

    BusTest() {
        bus.attach(5, new Monitor.Listener() {
            @Override
            public void overheard(Bytes outputs, Bytes inputs, long now) {}

            @Override
            public void lost(Fault fault, long now) {
                faults.add(fault.kind());
            }

            @Override
            public void tick(long now) {}
        });
    }

    @Test
    void anErrorTakesTheStationsOfflineAndIsPassedOn() {
        bus.execute(() -> {
            throw new StackOverflowError();
        });
        assertThatThrownBy(bus::step).isInstanceOf(StackOverflowError.class);
        assertThat(faults).containsExactly(Fault.Kind.INTERNAL);
    }

    @Test
    @Timeout(value = 20, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aBlockedLogDoesNotHoldTheBus() throws InterruptedException {
        Thread stepper = new Thread(bus::step);
        bus.execute(() -> {
            throw new IllegalStateException("planted");
        });
        // The tests' logger locks this stream for each line.
        PrintStream log = System.err;
        synchronized (log) {
            stepper.start();
            stepper.join();
        }
        assertThat(faults).containsExactly(Fault.Kind.INTERNAL);
    }
}
