// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

/** Monotonic time in nanoseconds. Protocol code gets its time from here alone, so tests can run it in virtual time. */
public interface Ticker {
    /** Real time. It starts near zero, so its readings compare with {@code <}. */
    static Ticker system() {
        return SystemTicker.INSTANCE;
    }

    long nanos();

    /** Returns at the deadline or a little after it. */
    void sleepUntil(long deadline);

    /** Like {@link #sleepUntil}, but spends processor time to be punctual. For pauses on the wire. */
    default void pauseUntil(long deadline) {
        sleepUntil(deadline);
    }
}
