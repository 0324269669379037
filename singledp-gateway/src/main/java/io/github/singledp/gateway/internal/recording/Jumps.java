// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Stretches of time that the clock has skipped, and that may never have passed. Records do not age in them. */
final class Jumps {
    /** A clock that is corrected by less than this is still the same clock. */
    static final Duration TOLERANCE = Duration.ofDays(1);

    private static final int MOST = 100;
    private static final Pattern LINE = Pattern.compile("(?m)^from (-?\\d{1,12}) to (-?\\d{1,12})$");

    /** Where each began, by where it ended. The newest comes first. */
    private final NavigableMap<Instant, Instant> fromByTo = new TreeMap<>(Comparator.reverseOrder());

    /** From what {@link #toString} gave. Damaged lines are left out. */
    Jumps(String text) {
        LINE.matcher(text).results().forEach(line -> add(instant(line.group(1)), instant(line.group(2))));
    }

    private static Instant instant(String epochSecond) {
        return Instant.ofEpochSecond(Long.parseLong(epochSecond));
    }

    void add(Instant from, Instant to) {
        fromByTo.put(to, from);
        if (fromByTo.size() > MOST) {
            fromByTo.pollLastEntry();
        }
    }

    /** Where a gap from one time to another begins, leaving out what is known as a jump already. */
    Instant unexplainedFrom(Instant from, Instant to) {
        Instant known = fromByTo.ceilingKey(to.plus(TOLERANCE));
        return known != null && known.isAfter(from) ? known : from;
    }

    /**
     * The time before which records are older than {@code kept}, whether the jumps were real or not. A jump stops counting
     * once that much time has passed since, as all from before it is then too old either way.
     */
    Instant cutOff(Instant now, Duration kept) {
        Instant time = now;
        for (Map.Entry<Instant, Instant> jump : fromByTo.entrySet()) {
            Instant to = jump.getKey();
            if (time.isAfter(to.minus(TOLERANCE)) && time.isBefore(to.plus(kept))) {
                time = time.minus(Duration.between(jump.getValue(), to));
            }
        }
        return time.minus(kept);
    }

    /** In seconds since 1970. */
    @Override
    public String toString() {
        return fromByTo.descendingMap().entrySet().stream()
                .map(jump -> "from " + jump.getValue().getEpochSecond() + " to "
                        + jump.getKey().getEpochSecond() + "\n")
                .collect(Collectors.joining());
    }
}
