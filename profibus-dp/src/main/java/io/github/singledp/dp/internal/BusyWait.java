// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.internal;

import io.github.singledp.dp.Ticker;

/**
 * Waits awake without keeping the core from others. The kernel's worker that delivers a port's bytes is often queued
 * behind the very thread that waits for them, and so is the route that takes an image.
 */
public final class BusyWait {
    /** A yield this long went to a task that uses up its whole time slice. */
    private static final long COSTLY_NANOS = 700_000;
    /** After a costly yield there is none for this many times its length, which bounds the loss to 2%. */
    private static final int ABSTINENCE = 50;

    /** One for all threads, as they share the cores. */
    public static final BusyWait SYSTEM = new BusyWait(Ticker.system(), Thread::yield);

    private final Ticker ticker;
    private final Runnable yielding;
    private volatile long crowdedUntil;

    BusyWait(Ticker ticker, Runnable yielding) {
        this.ticker = ticker;
        this.yielding = yielding;
    }

    /** One turn of a waiting loop. */
    public void turn() {
        long start = ticker.nanos();
        if (start < crowdedUntil) {
            Thread.onSpinWait();
            return;
        }
        yielding.run();
        long took = ticker.nanos() - start;
        if (took > COSTLY_NANOS) {
            crowdedUntil = start + ABSTINENCE * took;
        }
    }
}
