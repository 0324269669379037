// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.gateway.internal.outbox.Entry;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where a recorder writes. For its thread alone. */
interface Sink extends AutoCloseable {

    /** The sink can be reached, but refuses the values of at least one of the entries. */
    final class RefusedException extends Exception {
        private static final long serialVersionUID = 1;

        RefusedException(String message, Throwable cause) {
            super(message, cause);
        }
    }

    /** Splits a batch into the parts that can each be written whole or not at all. */
    default Collection<List<Entry>> parts(List<Entry> batch) {
        return List.of(batch);
    }

    /** Whether the entry can be written at all. The store may have damaged it. */
    default boolean isIntact(Entry entry) {
        return true;
    }

    /** Writes all of the part or nothing. After an {@link IOException} it is offered again. */
    void write(List<Entry> part) throws IOException, RefusedException;

    /** The day of this line's newest record between these times. A sink that knows only days may round them outwards. */
    Optional<LocalDate> newestDay(String line, Instant from, Instant before) throws IOException;

    /** Deletes some of what these lines have recorded from before this time. Returns whether that was all of it. */
    boolean deleteBefore(Instant time, Set<String> lines) throws IOException;

    @Override
    default void close() {}
}
