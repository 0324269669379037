// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.internal.Pacer;
import io.github.singledp.dp.telegram.Frame;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoarseTimerTest {
    private static final int TELEGRAMS = 5000;
    private static final int SPIN_NANOS = 5_000;

    /** Like the system's ticker, on a timer that wakes a sleeper only at its next tick. */
    private static final class CoarseTicker implements Ticker {
        final VirtualTicker clock = new VirtualTicker();
        final Pacer pacer = new Pacer(this, this::spin);
        final long tick;
        long awake;

        CoarseTicker(long tick) {
            this.tick = tick;
        }

        @Override
        public long nanos() {
            return clock.nanos();
        }

        @Override
        public void sleepUntil(long deadline) {
            if (deadline > nanos()) {
                clock.sleepUntil((deadline + tick - 1) / tick * tick);
            }
        }

        @Override
        public void pauseUntil(long deadline) {
            pacer.pauseUntil(deadline);
        }

        private void spin() {
            awake += SPIN_NANOS;
            clock.sleepUntil(nanos() + SPIN_NANOS);
        }
    }

    private static CoarseTicker run(BaudRate rate, long tick) throws IOException {
        CoarseTicker ticker = new CoarseTicker(tick);
        Link link = new Link(
                new ScriptedLine(rate, ticker.clock, ticker, Duration.ZERO, address -> true),
                BusSettings.of(rate),
                ticker);
        while (!link.isClear()) {
            link.listenUntil(ticker.nanos() + Bus.SLICE);
        }
        for (int sent = 0; sent < TELEGRAMS; sent++) {
            assertThat(link.send(Frame.statusRequest(5, 1), 0, 0)).isInstanceOf(Outcome.Reply.class);
        }
        return ticker;
    }

    @ParameterizedTest
    @CsvSource({"93750, 15625000", "19200, 15625000", "93750, 4000000", "187500, 15625000"})
    void oversleepingDoesNotAddUpPerTelegram(int bitsPerSecond, long tick) throws IOException {
        BaudRate rate = new BaudRate(bitsPerSecond);
        assertThat(run(rate, tick).nanos()).isLessThan(run(rate, 1).nanos() * 103 / 100);
    }

    @Test
    void aFineTimerSleepsThroughMostOfEachPause() throws IOException {
        BaudRate rate = new BaudRate(19_200);
        assertThat(run(rate, 50_000).awake).isLessThan(TELEGRAMS * rate.idleNanos() / 10);
    }
}
