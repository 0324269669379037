// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.telegram.Frame;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * Reaches slaves whose chip is still searching for the baud rate. Such a chip tries each rate in turn, so it hears ours
 * only for a moment, and perhaps only what is addressed to it. A few addresses at a time are therefore called again and
 * again, for as long as the chip needs to try all rates. Replies name their sender, so no call waits for the adapter.
 */
final class BaudSearch {
    /** How long an SPC3 or VPC3+ stays at each rate. */
    private static final int DWELL_BITS = 11_385;

    private static final long ALL_RATES_NANOS = BaudRate.STANDARD.stream()
            .mapToLong(rate -> new BaudRate(rate).bitNanos(DWELL_BITS))
            .sum();
    /** FDL_Status, a slave's longest usual delay, its reply, and the idle time. */
    private static final int CALL_BITS = 66 + 150 + 66 + 33;

    private static final long JITTER_NANOS = Duration.ofMillis(2).toNanos();
    /** {@link Rivals} must still remember a call when its echo comes. */
    private static final int MOST_CALLS_UNDER_WAY = 8;

    private final Link link;
    private final Ticker ticker;
    private final long dwell;
    private final long timeout;
    private final long spacing;

    BaudSearch(Link link, BusSettings settings, Ticker ticker) {
        this.link = link;
        this.ticker = ticker;
        this.dwell = settings.baudRate().bitNanos(DWELL_BITS);
        this.timeout = settings.replyTimeout().toNanos();
        this.spacing = Math.max(settings.baudRate().bitNanos(CALL_BITS) + JITTER_NANOS, timeout / MOST_CALLS_UNDER_WAY);
    }

    /** How many addresses can each get a call while a chip tries our rate, with a reserve for a busy host. */
    int groupSize() {
        return (int) Math.max(1, dwell * 4 / 5 / spacing);
    }

    /** Sends the requests in turn, and returns the addresses that replied. */
    Set<Integer> call(List<Frame> requests) throws IOException {
        link.takeRepliers();
        long end = ticker.nanos() + ALL_RATES_NANOS + dwell;
        for (int turn = 0; ticker.nanos() < end && link.isClear(); turn++) {
            link.post(requests.get(turn % requests.size()), spacing);
        }
        link.listenUntil(ticker.nanos() + timeout);
        return link.takeRepliers();
    }
}
