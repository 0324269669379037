package io.github.singledp.internal.control.session;

import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the decimal places of the image anew, around a change of unit and after a gap. It tries until it succeeds. */
record Rescaler(Context context, Zones zones, ParameterChannel channel, Listener listener) {
    interface Listener {
        /** {@code setpoint} is that of zone 1, if the controller gave it. */
        void scalesRead(@Nullable BigDecimal setpoint);

        /** Returns whether to try again. */
        boolean scalesUnread(Refusal refusal);
    }

    /** Runs work that may change the scales, once the controller has seen that its setpoints are withheld. */
    <T> CompletableFuture<T> around(Supplier<CompletableFuture<T>> work) {
        CompletableFuture<T> done = context.clock().untilSettled().thenCompose(settled -> work.get());
        return done.handle((value, failure) -> {
                    if (failure == null || !Refusal.behind(failure).reason().changedNothing()) {
                        forget();
                    }
                    return true;
                })
                .thenCompose(ended -> read())
                .thenCompose(read -> done);
    }

    /** Drops all that was known in the old scales. */
    void forget() {
        zones.all().forEach(zone -> zone.setpoint().forget());
        zones.get(1).setExternalTemperature(null);
        channel.forgetPlaces();
        context.polled().clear();
    }

    void readAfter(CompletableFuture<?> wait) {
        Futures.whenDone(wait.thenCompose(waited -> read()), tried -> {}, never -> {});
    }

    /** Completes after the first try. */
    private CompletableFuture<?> read() {
        Model model = context.model();
        Readings readings = new Readings(model);
        List<String> names = new ArrayList<>(Readings.namesForScales(model));
        names.add(Parameter.SETPOINT);
        CompletableFuture<?> read = readings.read(channel, Readings.inZone(model, 1, names))
                .thenRun(() -> context.memory().setScales(context.settings().scales(readings)));
        CompletableFuture<Boolean> tried = new CompletableFuture<>();
        Futures.whenDone(
                read,
                done -> {
                    listener.scalesRead(readings.get(1, Parameter.SETPOINT));
                    tried.complete(true);
                },
                refusal -> {
                    if (listener.scalesUnread(refusal)) {
                        readAfter(context.clock().untilSettled());
                    }
                    tried.complete(false);
                });
        return tried;
    }
}
