// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.VirtualTicker;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class LinkTest {
    private static final BaudRate RATE = new BaudRate(93_750);

    @Test
    void aHostThatStallsOnASilentLineReportsNoNoise() {
        VirtualTicker ticker = new VirtualTicker();
        Link link = new Link(
                new ScriptedLine(RATE, ticker, ticker, Duration.ZERO, address -> false), BusSettings.of(RATE), ticker);
        assertThat(link.isClear()).isFalse();

        ticker.sleepUntil(ticker.nanos() + Duration.ofSeconds(1).toNanos());

        assertThat(link.obstacle()).isNull();
        assertThat(link.isClear()).isTrue();
    }
}
