// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.journal;

import io.github.singledp.ControllerEvent;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Folds an event that comes again and again, so that it neither pushes the others out of the journal nor wears the flash.
 * After {@value #MOST_ALIKE} in ten minutes, one entry stands for each ten minutes, until there is such a time without any.
 */
final class Chatter {
    static final int MOST_ALIKE = 20;
    static final Duration PERIOD = Duration.ofMinutes(10);

    /** Names that senders make up could otherwise fill the memory. */
    private static final int MOST_KINDS = 20_000;

    private static final class Period {
        long end;
        int passed;

        @Nullable
        JournalEntry folded;
    }

    private final Map<List<?>, Period> periods = new HashMap<>();

    /** Whether the entry is to be written as it is. If not, {@link #due} gives it later. */
    boolean passes(JournalEntry entry, long nanos) {
        ControllerEvent event = entry.event();
        boolean failed = event.event() == ControllerEvent.Kind.COMMAND_FAILED;
        List<?> kind = Arrays.asList(
                entry.port(),
                event.address(),
                event.event(),
                event.zone(),
                event.alarm(),
                event.found(),
                failed ? event.reason() : event.field(),
                periods.size() < MOST_KINDS ? event.by() : null);
        Period period = periods.computeIfAbsent(kind, first -> new Period());
        if (period.passed == 0) {
            period.end = nanos + PERIOD.toNanos();
        }
        if (period.passed < MOST_ALIKE) {
            period.passed++;
            return true;
        }
        period.folded = period.folded == null ? entry : period.folded.followedBy(entry);
        return false;
    }

    /** Takes the folded entries whose period is over. */
    List<JournalEntry> due(long nanos) {
        List<JournalEntry> due = new ArrayList<>();
        periods.values().removeIf(period -> nanos - period.end >= 0 && period.folded == null);
        for (Period period : periods.values()) {
            if (nanos - period.end >= 0 && period.folded != null) {
                due.add(period.folded);
                period.folded = null;
                period.end = nanos + PERIOD.toNanos();
            }
        }
        return due;
    }

    List<JournalEntry> folded() {
        return periods.values().stream()
                .map(period -> period.folded)
                .filter(Objects::nonNull)
                .toList();
    }
}
