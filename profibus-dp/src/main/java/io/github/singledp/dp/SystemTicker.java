// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

import io.github.singledp.dp.internal.Pacer;
import java.util.concurrent.locks.LockSupport;

final class SystemTicker implements Ticker {
    static final Ticker INSTANCE = new SystemTicker();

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
        Pacer.SYSTEM.pauseUntil(deadline);
    }
}
