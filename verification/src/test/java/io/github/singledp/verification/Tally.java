// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What runs did: how often each outcome came about and each {@link Excuse} was used, and what they breached. */
record Tally(long faults, long seconds, Map<Enum<?>, Long> counts, List<String> breaches) {

    enum Outcome {
        CONFIRMED,
        REFUSED,
        UNKNOWN,
        /** A setpoint or switch that the start or end of a process module changed, by our doing. */
        DISTURBED,
        PUT_BACK
    }

    Tally plus(Tally other) {
        Map<Enum<?>, Long> sums = new HashMap<>(counts);
        other.counts.forEach((what, count) -> sums.merge(what, count, Long::sum));
        return new Tally(
                faults + other.faults,
                seconds + other.seconds,
                sums,
                Stream.concat(breaches.stream(), other.breaches.stream()).toList());
    }

    long count(Enum<?> what) {
        return counts.getOrDefault(what, 0L);
    }

    String report() {
        StringBuilder text = new StringBuilder("%d fault events in %d s of bus time%n".formatted(faults, seconds));
        for (Outcome outcome : Outcome.values()) {
            text.append("%10d %s%n".formatted(count(outcome), outcome));
        }
        for (Attempt.Aim aim : Attempt.Aim.values()) {
            text.append("%10d series of attempts: %s%n".formatted(count(aim), aim));
        }
        text.append("Excuses:%n".formatted());
        for (Excuse excuse : Excuse.values()) {
            text.append("%10d %s (docs/%s.md: %s)%n".formatted(count(excuse), excuse, excuse.page, excuse.limit));
        }
        return text + "%d run(s) breached an invariant".formatted(breaches.size());
    }
}
