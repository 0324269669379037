// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The way to one controller: over a bus of our own, or through a running service. Both end in the component's producer. */
public interface Session extends AutoCloseable {
    interface Images {
        /** Waits up to a second, and gives null if there is no new image by then. */
        @Nullable
        ProcessImage next() throws InterruptedException;
    }

    /** One result for each command, or for each of its zones. */
    List<CommandResult> send(List<?> commands) throws StoppedException;

    Images watch() throws Exception;

    StopRequest stop();

    @Override
    void close();

    /** Throws for the first result that is a failure in its own right. */
    static void requireOk(List<CommandResult> results, Function<CommandResult, String> where) {
        for (CommandResult result : results) {
            if (!result.ok() && result.reason() != Reason.SKIPPED) {
                throw new Failure(result.reason() + ": " + where.apply(result) + result.message());
            }
        }
    }
}
