// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

/** Time that moves only when someone waits. For one thread. */
public final class VirtualTicker implements Ticker {
    private long now;

    @Override
    public long nanos() {
        return now;
    }

    @Override
    public void sleepUntil(long deadline) {
        now = Math.max(now, deadline);
    }
}
