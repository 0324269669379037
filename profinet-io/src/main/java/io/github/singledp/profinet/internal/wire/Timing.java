// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

/** The cycle and the hold time, as a Connect states them. The clock counts units of 31.25 microseconds. */
public record Timing(int sendClock, int reductionRatio, int holdFactor) {
    public static final long CLOCK_NANOS = 31_250;

    public int clocksPerCycle() {
        return sendClock * reductionRatio;
    }

    public long cycleNanos() {
        return clocksPerCycle() * CLOCK_NANOS;
    }

    public long holdNanos() {
        return holdFactor * cycleNanos();
    }
}
