package io.github.singledp.dp;

import io.github.singledp.dp.internal.BusyWait;
import java.util.concurrent.locks.LockSupport;

final class SystemTicker implements Ticker {
    static final Ticker INSTANCE = new SystemTicker();

    /** About what a parked thread oversleeps on Linux. */
    private static final long SPIN_NANOS = 150_000;
    /** A shorter sleep costs more processor time than it saves. */
    private static final long LEAST_SLEEP_NANOS = 50_000;

    private final long origin = System.nanoTime();

    @Override
    public long nanos() {
        return System.nanoTime() - origin;
    }

    @Override
    public void sleepUntil(long deadline) {
        for (long left = deadline - nanos(); left > 0; left = deadline - nanos()) {
            LockSupport.parkNanos(left);
        }
    }

    @Override
    public void pauseUntil(long deadline) {
        if (deadline - nanos() > SPIN_NANOS + LEAST_SLEEP_NANOS) {
            sleepUntil(deadline - SPIN_NANOS);
        }
        while (nanos() < deadline) {
            BusyWait.SYSTEM.turn();
        }
    }
}
