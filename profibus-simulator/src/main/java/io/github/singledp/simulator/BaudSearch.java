// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import io.github.singledp.dp.BaudRate;

/** A bus chip's search for the baud rate: from the highest down, round and round, until a telegram fits. */
final class BaudSearch {
    private static final int BITS_PER_TRIAL = 11_385;
    private static final long PATIENCE_NANOS = 2_560_000_000L;

    private final long trial;
    private final long trialStart;
    private final long period;
    private long foundUntil;

    BaudSearch(BaudRate rate) {
        this.trial = rate.bitNanos(BITS_PER_TRIAL);
        this.trialStart = trialsAbove(rate.bitsPerSecond());
        this.period = trialsAbove(0);
    }

    private static long trialsAbove(int bitsPerSecond) {
        return BaudRate.STANDARD.stream()
                .filter(each -> each > bitsPerSecond)
                .mapToLong(each -> new BaudRate(each).bitNanos(BITS_PER_TRIAL))
                .sum();
    }

    /** Whether a telegram at this time is understood. A running watchdog keeps the rate. */
    boolean hears(boolean watchdogRuns, long now) {
        long moment = (now - foundUntil) % period;
        if (!watchdogRuns && now > foundUntil && (moment < trialStart || moment >= trialStart + trial)) {
            return false;
        }
        foundUntil = now + PATIENCE_NANOS;
        return true;
    }
}
