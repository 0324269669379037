package io.github.singledp.internal.control;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.Cell;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** Reads and writes that go through the parameter channel. */
record ChannelCommands(Context context, ParameterChannel channel) {
    CompletableFuture<Object> read(int zone, Parameter parameter) {
        Cell cell = new Cell(zone, parameter);
        return channel.read(cell).thenApply(value -> {
            if (PolledParameters.isSensorBreak(cell, value)) {
                throw new Refusal(Reason.NOT_POSSIBLE, parameter.name() + " has no valid value; check its sensor");
            }
            return Switch.named(parameter.name()).isPresent() ? (Object) (value.signum() != 0) : value;
        });
    }

    /** Reads the parameter first unless its decimal places are known, since a value is never rounded. */
    CompletableFuture<BigDecimal> write(Attempt attempt, Cell cell, BigDecimal value, boolean persist) {
        Integer places = persist ? null : channel.placesOf(cell);
        return places != null
                ? send(attempt, cell, Decimals.fit(cell.parameter().name(), value, places), false, false)
                : channel.read(cell).thenCompose(current -> writeOver(current, attempt, cell, value, persist));
    }

    CompletableFuture<BigDecimal> writeOver(
            BigDecimal current, Attempt attempt, Cell cell, BigDecimal value, boolean persist) {
        BigDecimal fitted = Decimals.fit(cell.parameter().name(), value, current.scale());
        boolean same = current.compareTo(fitted) == 0;
        boolean store = persist && !(same && context.wear().holds(cell, fitted));
        return send(attempt, cell, fitted, store, same);
    }

    private CompletableFuture<BigDecimal> send(
            Attempt attempt, Cell cell, BigDecimal value, boolean store, boolean same) {
        String name = cell.parameter().name();
        boolean alwaysStored =
                name.equals(Parameter.SETPOINT) && context.model().setpointStorage() == Model.SetpointStorage.ALWAYS;
        boolean wears = store || (alwaysStored && !same);
        if (wears && !isSwitchingOff(cell, value)) {
            context.checkWear(cell);
        }
        CompletableFuture<BigDecimal> written = channel.write(cell, value, store, () -> {
            attempt.commit();
            if (wears) {
                context.spendWear(cell);
            }
            if (!same) {
                context.wear().forget(cell);
            }
        });
        return Futures.onRefusal(
                        written,
                        refusal -> wears && attempt.isCommitted() ? context.refundWear(cell, refusal) : refusal)
                .thenApply(confirmed -> {
                    if (store) {
                        context.wear().remember(cell, confirmed);
                    }
                    return confirmed;
                });
    }

    static boolean isSwitchingOff(Cell cell, BigDecimal value) {
        return cell.parameter().name().equals(Switch.ON.toString()) && value.signum() == 0;
    }

    /** Stores a value that the process image has just set. If that was a change, no failure can say "nothing changed". */
    CompletableFuture<BigDecimal> store(Attempt attempt, Cell cell, BigDecimal value, boolean changed) {
        return Futures.onRefusal(
                write(attempt, cell, value, true),
                refusal -> changed && refusal.reason().changedNothing()
                        ? new Refusal(
                                Reason.DEVICE_ERROR,
                                "the value is in effect, but was not stored: " + refusal.getMessage())
                        : refusal);
    }
}
