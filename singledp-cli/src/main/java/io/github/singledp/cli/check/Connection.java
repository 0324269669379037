package io.github.singledp.cli.check;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.wiring.ProfibusStation;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** The component's own controller logic on a {@link Bench}, so that the check sees what a route would. */
final class Connection implements AutoCloseable {
    /** Enough to try every spelling of a configuration on slow firmware. */
    private static final Duration TAKEOVER = Duration.ofMinutes(1);

    final Knowledge knowledge = new Knowledge();
    final MasteredController controller;
    final Bench bench;
    private final CommandParser parser;

    Connection(Port port, Ticker ticker, ProfibusStation station) {
        ControllerSettings settings = station.wiring().controller();
        this.controller =
                station.controller(knowledge, ticker, new StateLog("station " + settings.address(), Runnable::run));
        this.bench = new Bench(port, ticker, station, controller);
        this.parser = new CommandParser(settings.model(), settings.zones(), Permissions.ALL);
    }

    /** Throws with the offline reason if the takeover does not succeed. */
    void awaitOnline(BooleanSupplier cancelled) {
        bench.runUntil(() -> controller.publisher().isOnline() || cancelled.getAsBoolean(), TAKEOVER);
        if (!controller.publisher().isOnline()) {
            throw new Failure(Objects.requireNonNullElse(
                    controller.publisher().offlineReason(), "stopped before the takeover had ended"));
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
        ParsedBody body = parser.parse(List.of(command));
        if (body instanceof ParsedBody.Rejected rejected) {
            return rejected.results().get(0);
        }
        Batch batch = new Batch(((ParsedBody.Accepted) body).commands(), (sent, result) -> {});
        controller.submit(batch);
        return bench.await(batch.results()).get(0);
    }

    @Override
    public void close() {
        bench.close();
    }
}
