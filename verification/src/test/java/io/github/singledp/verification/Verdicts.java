// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Where the referees of one controller put what they find. */
record Verdicts(Map<Enum<?>, Long> counts, Consumer<String> breaches, Consumer<Supplier<String>> notes) {

    /** Returns true, so as to end a chain of conditions. */
    boolean count(Enum<?> outcomeOrExcuse) {
        counts.merge(outcomeOrExcuse, 1L, Long::sum);
        if (outcomeOrExcuse instanceof Excuse) {
            note(() -> "excused: " + outcomeOrExcuse);
        }
        return true;
    }

    /** Adds an event to those that the report of a breach lists. */
    void note(Supplier<String> event) {
        notes.accept(event);
    }

    void breach(String what) {
        breaches.accept(what);
    }
}
