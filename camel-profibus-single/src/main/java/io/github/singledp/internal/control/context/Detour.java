// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.context;

import java.time.Duration;

/** The waits of a stay in the parameter module, behind a gateway that withholds the process image. */
public final class Detour {
    private static final long RETURN_PERIOD = Duration.ofMinutes(1).toNanos();

    private long nextReturn;
    private long onSince = Long.MAX_VALUE;

    /** Whether it is time to see if the gateway shows the process image again. If so, that counts as done. */
    public boolean triesReturn(long now) {
        boolean due = now >= nextReturn;
        nextReturn = due ? now + RETURN_PERIOD : nextReturn;
        return due;
    }

    /** To be called whenever the unit is found on, and not cooling. Returns for how long that has been so. */
    public long timeOn(long now) {
        onSince = Math.min(onSince, now);
        return now - onSince;
    }

    public void restartTimeOn() {
        onSince = Long.MAX_VALUE;
    }
}
