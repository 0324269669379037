// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.tools.Probe;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where a check runs: the controller, the way to it, and the user who watches.
 *
 * @param patience for a station that does not answer yet
 * @param cancelled shortens the test, but never the putting back
 * @param progress takes a line at the start of each step
 */
public record Site(
        Target target,
        Port port,
        Ticker ticker,
        Duration patience,
        BooleanSupplier cancelled,
        Consumer<String> progress) {
    /** For a station that answers, to try every spelling of its configuration. */
    private static final Duration SETTING_UP = Duration.ofSeconds(20);

    Site through(Port other) {
        return new Site(target, other, ticker, patience, cancelled, progress);
    }

    boolean isCancelled() {
        return cancelled.getAsBoolean();
    }

    void tell(String step) {
        progress.accept(step);
    }

    Connection connect(Probe probe) {
        return new Connection(port, ticker, probe);
    }

    /** Waits for the station to answer. Throws with the reason if it does not. */
    FirstLook meet(BooleanSupplier givenUp) {
        FirstLook look = new FirstLook();
        try (Bench bench = new Bench(port, ticker, target.parameterModule(), look)) {
            BooleanSupplier ended = () -> look.isOver() || isHopeless(look.fault()) || givenUp.getAsBoolean();
            bench.runUntil(() -> ended.getAsBoolean() || look.fault() != null, SETTING_UP);
            if (!bench.runUntil(ended, patience) && bench.statistics().diagnosis() != null) {
                bench.runUntil(ended, SETTING_UP);
            }
            if (!look.isOver()) {
                Fault fault = look.fault();
                throw new Failure(fault == null ? "stopped before the station was ready" : fault.message());
            }
            look.identNumber = requireNonNull(bench.statistics().diagnosis()).identNumber();
            return look;
        }
    }

    private static boolean isHopeless(@Nullable Fault fault) {
        return fault != null
                && switch (fault.kind()) {
                    case PORT, OTHER_MASTER, LOCKED, WRONG_IDENT -> true;
                    default -> false;
                };
    }
}
