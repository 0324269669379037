// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.service.support.Failure;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Collects what is wrong with the files, so that a user learns all of it in one run. */
public final class Faults {
    private static final int MOST = 500;
    private static final int LONGEST_MESSAGE = 600;

    private record Fault(Place place, String message) {
        @Override
        public String toString() {
            return place + ": " + message;
        }
    }

    private final Set<Fault> errors = new LinkedHashSet<>();
    private final Set<Fault> warnings = new LinkedHashSet<>();

    public void add(Place place, String message) {
        if (errors.size() < MOST) {
            errors.add(new Fault(
                    place, oneLine(message) + (errors.size() == MOST - 1 ? " (further faults are not listed)" : "")));
        }
    }

    /** For what is probably a slip, but does not keep the files from running. */
    public void warn(Place place, String message) {
        if (hasRoomForWarning()) {
            warnings.add(new Fault(place, "warning: " + oneLine(message)));
        }
    }

    boolean hasRoomForWarning() {
        return warnings.size() < MOST;
    }

    private static String oneLine(String message) {
        return (message.length() > LONGEST_MESSAGE ? message.substring(0, LONGEST_MESSAGE) + "..." : message)
                .replaceAll("[\\p{Cc}\\v]+", " ");
    }

    void addAll(Faults others) {
        others.errors.forEach(fault -> add(fault.place, fault.message));
        warnings.addAll(others.warnings);
    }

    /** Empty if the step refuses its input, which is then a fault at this place. */
    public <T> Optional<T> attempt(Place place, Supplier<T> step) {
        try {
            return Optional.of(step.get());
        } catch (IllegalArgumentException | UncheckedIOException | Failure e) {
            add(place, Failure.oneLine(e));
            return Optional.empty();
        }
    }

    public boolean has(String message) {
        return errors.stream().anyMatch(fault -> fault.message.equals(message));
    }

    /** Warnings do not count. */
    public int count() {
        return errors.size();
    }

    public List<String> warnings() {
        return inOrder(warnings.stream());
    }

    /** Errors and warnings, by file and line. */
    public List<String> lines() {
        return inOrder(Stream.concat(errors.stream(), warnings.stream()));
    }

    private static List<String> inOrder(Stream<Fault> faults) {
        return faults.sorted(Comparator.comparing((Fault fault) -> fault.place.file())
                        .thenComparingInt(fault -> fault.place.line()))
                .map(Fault::toString)
                .toList();
    }

    public void throwIfAny() {
        if (!errors.isEmpty()) {
            throw new FaultyFiles(Stream.concat(warnings().stream(), inOrder(errors.stream()).stream())
                    .toList());
        }
    }
}
