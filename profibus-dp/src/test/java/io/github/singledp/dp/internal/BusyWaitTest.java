// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.VirtualTicker;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusyWaitTest {
    @ParameterizedTest
    @CsvSource({"0, 1000", "300, 1000", "4000, 6"})
    void itYieldsOnEveryTurnUnlessThatCostsATimeSlice(long yieldMicros, int yieldsInThousandTurns) {
        VirtualTicker ticker = new VirtualTicker();
        AtomicInteger yields = new AtomicInteger();
        BusyWait wait = new BusyWait(ticker, () -> {
            yields.incrementAndGet();
            ticker.sleepUntil(ticker.nanos() + yieldMicros * 1000);
        });
        for (int turn = 0; turn < 1000; turn++) {
            wait.turn();
            ticker.sleepUntil(ticker.nanos() + 1_000_000);
        }
        assertThat(yields).hasValue(yieldsInThousandTurns);
    }
}
