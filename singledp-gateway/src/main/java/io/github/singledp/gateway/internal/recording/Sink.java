package io.github.singledp.gateway.internal.recording;

import io.github.singledp.gateway.internal.outbox.Entry;
import java.io.IOException;

/** Where a recorder writes. For its thread alone. */
interface Sink extends AutoCloseable {
    /** The sink works, but will never take this entry. */
    final class RefusedException extends Exception {
        private static final long serialVersionUID = 1;

        RefusedException(String message, Throwable cause) {
            super(message, cause);
        }
    }

    /** Writes all of the entry or nothing. After an {@link IOException} it is offered again. */
    void write(Entry entry) throws IOException, RefusedException;

    @Override
    default void close() {}
}
