// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.internal;

import io.github.singledp.dp.Ticker;

/**
 * Keeps waits of under a few milliseconds punctual, whatever the system's timer. Windows wakes a thread only every
 * 15.6 ms, and one such sleep for each telegram would make a bus several times slower.
 */
public final class Pacer {
    /** About what a parked thread oversleeps on Linux. */
    private static final long SPIN_NANOS = 150_000;
    /** A shorter sleep costs more processor time than it saves. */
    private static final long LEAST_SLEEP_NANOS = 50_000;

    private static final long LATE_NANOS = 500_000;
    /** Fewer late wake-ups in a row are put down to a busy host. */
    private static final int LATE_IN_A_ROW = 3;

    private static final long COARSEST_TIMER_NANOS = 16_000_000;
    /** After a late wake-up there is no short sleep for this many times the delay, which bounds the loss to 1%. */
    private static final int ABSTINENCE = 100;

    /** One for all threads, as they share the timer. They may race, which costs no more than a late wake-up. */
    public static final Pacer SYSTEM = new Pacer(Ticker.system(), BusyWait.SYSTEM::turn);

    private final Ticker ticker;
    private final Runnable spin;
    private volatile int lateInARow;
    private volatile long coarseUntil;

    /** @param spin one turn of waiting awake */
    public Pacer(Ticker ticker, Runnable spin) {
        this.ticker = ticker;
        this.spin = spin;
    }

    /** Sleeps as far as that is safe, and waits awake for the rest. */
    public void pauseUntil(long deadline) {
        if (deadline - ticker.nanos() > SPIN_NANOS + LEAST_SLEEP_NANOS && !trySleepUntil(deadline - SPIN_NANOS)) {
            ticker.sleepUntil(deadline - COARSEST_TIMER_NANOS);
        }
        while (ticker.nanos() < deadline) {
            spin.run();
        }
    }

    /** False at once, without sleeping, while the timer is known to be too coarse. */
    public boolean trySleepUntil(long deadline) {
        long start = ticker.nanos();
        if (deadline <= start) {
            return true;
        }
        if (start < coarseUntil) {
            return false;
        }
        ticker.sleepUntil(deadline);
        long late = ticker.nanos() - deadline;
        int count = late > LATE_NANOS ? Math.min(lateInARow + 1, LATE_IN_A_ROW) : 0;
        lateInARow = count;
        if (count == LATE_IN_A_ROW) {
            coarseUntil = ticker.nanos() + ABSTINENCE * Math.min(late, COARSEST_TIMER_NANOS);
        }
        return true;
    }
}
