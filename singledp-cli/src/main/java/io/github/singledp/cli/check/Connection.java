// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.internal.tools.Probe;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** The component's own controller logic on a {@link Bench}, so that the check sees what a route would. */
final class Connection implements AutoCloseable {
    /** Enough to try every spelling of a configuration on slow firmware. */
    private static final Duration TAKEOVER = Duration.ofMinutes(1);

    final Probe.Run run;
    final Bench bench;

    Connection(Port port, Ticker ticker, Probe probe) {
        this.run = probe.new Run(ticker);
        this.bench = new Bench(port, ticker, probe, run.device());
    }

    /** Throws with the offline reason if the takeover does not succeed. */
    void awaitOnline(BooleanSupplier cancelled) {
        bench.runUntil(() -> run.image() != null || cancelled.getAsBoolean(), TAKEOVER);
        if (run.image() == null) {
            throw new Failure(Objects.requireNonNullElse(run.offlineReason(), "stopped before the takeover had ended"));
        }
    }

    /** It waits for no image first, which in the parameter module takes many reads. */
    CommandResult send(Command command) {
        CommandResult result = sendOnce(command);
        if (result.reason() != Reason.OFFLINE) {
            return result;
        }
        awaitOnline(() -> false);
        return sendOnce(command);
    }

    private CommandResult sendOnce(Command command) {
        return bench.await(run.submit(command));
    }

    @Override
    public void close() {
        bench.close();
    }
}
