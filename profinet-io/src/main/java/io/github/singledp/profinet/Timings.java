// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.profinet.gsdml.Gsdml.AccessPoint;
import io.github.singledp.profinet.internal.wire.Timing;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses a cycle and a hold time that both the device and a JVM can keep. */
final class Timings {
    private static final Duration SHORTEST_CYCLE = Duration.ofMillis(8);
    private static final Duration LONGEST_CYCLE = Duration.ofMillis(512);
    /** As long as may be, since a busy host or a garbage collection can hold up many frames in a row. */
    private static final Duration USUAL_HOLD_TIME = Duration.ofMillis(1900);

    private static final Duration LONGEST_HOLD_TIME = Duration.ofMillis(1920);
    private static final int LEAST_HOLD_FACTOR = 3;
    private static final List<Integer> SEND_CLOCKS = List.of(32, 64, 128, 16, 8);

    private Timings() {}

    static Timing choose(AccessPoint accessPoint, Duration cycleTime, @Nullable Duration holdTime) {
        Timing cycle = cycle(accessPoint, cycleTime);
        Duration hold = holdTime != null ? holdTime : USUAL_HOLD_TIME;
        Duration length = Duration.ofNanos(cycle.cycleNanos());
        Duration least = length.multipliedBy(LEAST_HOLD_FACTOR);
        if (hold.compareTo(least) < 0 || hold.compareTo(LONGEST_HOLD_TIME) > 0) {
            throw new IllegalArgumentException(
                    "watchdog=%dms is no PROFINET hold time; with a cycle of %d ms, use %dms to %dms, or leave it out"
                            .formatted(
                                    hold.toMillis(),
                                    length.toMillis(),
                                    least.toMillis(),
                                    LONGEST_HOLD_TIME.toMillis()));
        }
        return new Timing(cycle.sendClock(), cycle.reductionRatio(), (int) hold.dividedBy(length));
    }

    /** The shortest on offer that is not shorter than wanted, or else the longest. */
    private static Timing cycle(AccessPoint accessPoint, Duration wanted) {
        int clock = SEND_CLOCKS.stream()
                .filter(accessPoint.sendClocks()::contains)
                .findFirst()
                .orElse(SEND_CLOCKS.get(0));
        Timing chosen = null;
        for (int ratio = 1; Timing.CLOCK_NANOS * clock * ratio <= LONGEST_CYCLE.toNanos(); ratio *= 2) {
            Timing offer = new Timing(clock, ratio, LEAST_HOLD_FACTOR);
            if (accessPoint.reductionRatios().contains(ratio)
                    && offer.clocksPerCycle() >= accessPoint.minDeviceInterval()
                    && offer.cycleNanos() >= SHORTEST_CYCLE.toNanos()
                    && (chosen == null || Duration.ofNanos(chosen.cycleNanos()).compareTo(wanted) < 0)) {
                chosen = offer;
            }
        }
        if (chosen == null) {
            throw new IllegalArgumentException(
                    "the GSDML file offers no cycle from %d to %d ms, so this device cannot be used"
                            .formatted(SHORTEST_CYCLE.toMillis(), LONGEST_CYCLE.toMillis()));
        }
        return chosen;
    }
}
