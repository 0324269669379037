// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.service.stop.StoppedException;
import java.time.Duration;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Sends many reads in small batches. A controller runs one batch at a time, so whatever else is sent to it, such as a
 * switch-off, waits for one of them. Their size follows the speed of the bus.
 */
public final class Batches {
    private static final long NANOS_EACH = Duration.ofMillis(600).toNanos();
    private static final int LARGEST = 20;

    /** Hears of each result in the order of the reads, and may end the job by throwing. */
    public interface Listener {
        void accept(int index, CommandResult result);
    }

    private Batches() {}

    public static void read(Session session, List<Command> reads, Listener listener) throws StoppedException {
        read(session, reads, listener, System::nanoTime);
    }

    static void read(Session session, List<Command> reads, Listener listener, LongSupplier nanos)
            throws StoppedException {
        int size = 1;
        for (int from = 0; from < reads.size(); ) {
            List<Command> batch = reads.subList(from, Math.min(from + size, reads.size()));
            long began = nanos.getAsLong();
            List<CommandResult> results = session.send(batch);
            long fitting = NANOS_EACH * batch.size() / Math.max(1, nanos.getAsLong() - began);
            // Some reads are answered from the image at once, and say nothing of the next ones.
            size = (int) Math.max(1, Math.min(fitting, Math.min(LARGEST, 2L * size)));
            for (CommandResult result : results) {
                listener.accept(from++, result);
            }
        }
    }
}
