// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Ticker;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Time that passes only while the bus waits. A host can stall for longer than any PROFINET hold time. */
final class StallFreeTicker implements Ticker {
    private final AtomicLong now = new AtomicLong();

    @Override
    public long nanos() {
        return now.get();
    }

    @Override
    public void sleepUntil(long deadline) {
        LockSupport.parkNanos(deadline - now.get());
        now.accumulateAndGet(deadline, Math::max);
    }
}
