// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.Bytes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An open connection to a bus, for one thread. After an {@link IOException} it is of no more use. */
public interface Line extends AutoCloseable {
    /** Starts to send, and may return before the last bit has left. */
    void write(Bytes bytes) throws IOException;

    /** Says when the reply to the last write can end at the earliest. A line may spend processor time to meet it. */
    default void expectReplyAt(long time) {}

    /**
     * Returns the bytes that have arrived, waiting for some if there are none.
     *
     * @param deadline in the time of the line's {@code Ticker}; with one that has passed, it does not wait
     * @return null if nothing came by the deadline
     */
    @Nullable
    Received read(long deadline) throws IOException;

    @Override
    void close();

    /** Bytes, and a time that is no earlier than the arrival of the last of them. */
    record Received(Bytes bytes, long at) {}
}
