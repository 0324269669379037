// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.recovery;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Stage;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.recovery.Comparison.Difference;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Follows every end of a process module that is our doing. In the parameter module it compares each setpoint and switch
 * with what it was, puts back what differs, and warns. What the channel cannot put back is owed to the process image.
 */
public final class PutBack implements Stage {

    /** How users keep this from happening. */
    public static final String CURE = "use onStop=hold or module=parameter, which never leave a process module";

    /** What is to happen afterwards. */
    public interface Sequel {

        /** Whether a process image can follow, to put back the rest. */
        boolean hasImage();

        /** Whether a stop has no more time for the parameter channel. */
        boolean isLate();

        void begin(@Nullable Observation owed);
    }

    private final Context context;
    private final Sequel sequel;
    private final ParameterChannel channel;
    private final Comparison comparison;
    private final ReplyClock.Mark leftAt;
    private final List<String> left = new ArrayList<>();

    private List<Difference> differences = List.of();
    private boolean beyondChannel;
    private boolean local;
    private boolean stopping;
    private boolean done;

    public PutBack(Context context, Observation before, Sequel sequel) {
        this.context = context;
        this.sequel = sequel;
        this.channel = context.newChannel();
        this.comparison = new Comparison(context.model(), before, new Readings(context.model()));
        this.leftAt = context.clock().mark();
        Futures.whenDone(
                context.clock()
                        .until(() -> context.clock().hasSettledSinceLeaving(leftAt))
                        .thenCompose(settled -> Futures.inTurn(comparison.targets(), this::read))
                        .thenCompose(read -> Futures.inTurn(before.zones(), this::putBack)),
                written -> finish(beyondChannel),
                refusal -> {
                    warnUnchecked(context);
                    finish(!differences.isEmpty());
                });
    }

    public static void warnUnchecked(Context context) {
        context.warnOfChange(
                "we took the controller out of data exchange, and could not make sure that it is as it was;"
                        + " some firmware switches off or clears its setpoints then, so look at the controller, and "
                        + CURE);
    }

    private CompletableFuture<?> read(ZoneParameter target) {
        return comparison.mayBeOurs()
                ? comparison.now().read(channel, List.of(target)).thenRun(this::compare)
                : completedFuture(true);
    }

    private void compare() {
        differences = comparison.differences();
        if (comparison.isZeroed() || differences.stream().anyMatch(this::isToBePutBack)) {
            context.knowledge().found(Findings.Leaving.CLEARS_STATE);
        } else if (seemsKept()) {
            context.knowledge().found(Findings.Leaving.KEEPS_STATE);
        }
    }

    private boolean seemsKept() {
        return differences.isEmpty() && comparison.couldHaveShownAChange();
    }

    /** A zone whose second setpoint no parameter selects stays cold here, or it would heat to the wrong setpoint. */
    private CompletableFuture<?> putBack(Observation.Zone zone) {
        List<Difference> own =
                differences.stream().filter(each -> each.zone().equals(zone)).toList();
        boolean needsImage = own.stream().anyMatch(each -> !context.settings().hasParameter(each.name()));
        beyondChannel |= needsImage;
        return Futures.inTurn(
                        own,
                        each -> context.settings().hasParameter(each.name()) && !(needsImage && comparison.heats(each))
                                ? write(each)
                                : completedFuture(true))
                .exceptionally(failure -> {
                    local |= Refusal.behind(failure).reason() == Reason.NOT_REMOTE;
                    left.add("zone " + zone.number() + " ("
                            + Refusal.behind(failure).getMessage() + ")");
                    return null;
                });
    }

    /** An Elotech has stored the setpoint that its image gave it, so that repair is stored too. It is never refused. */
    private CompletableFuture<?> write(Difference difference) {
        BigDecimal was = difference.was();
        if (was == null || !isToBePutBack(difference)) {
            return completedFuture(true);
        }
        ZoneParameter target = context.settings().target(difference.zone().number(), difference.name());
        boolean store = difference.name().equals(Parameter.SETPOINT)
                && context.model().setpointStorage() != Model.SetpointStorage.NEVER;
        int places = requireNonNullElse(difference.is(), was).scale();
        return channel.write(target, was.setScale(places, RoundingMode.HALF_UP), store, () -> {
            if (store) {
                context.wear()
                        .charge(
                                target,
                                context.settings().wearBudget(),
                                context.clock().now());
            }
        });
    }

    private boolean isToBePutBack(Difference difference) {
        return difference.was() != null && (!difference.startsHeating() || comparison.mayHeat(difference.zone()));
    }

    private void finish(boolean unfinished) {
        if (done) {
            return;
        }
        done = true;
        boolean byImage = unfinished && !local && sequel.hasImage();
        if (!differences.isEmpty()) {
            warn(unfinished, byImage);
        }

        context.memory().setLast(null);
        context.knowledge()
                .noteExit(
                        !differences.isEmpty(),
                        comparison.runsOn(),
                        context.clock().now());
        sequel.begin(byImage ? comparison.owed(context.knowledge()) : null);
    }

    private void warn(boolean unfinished, boolean byImage) {
        differences.stream()
                .filter(each -> !isToBePutBack(each))
                .forEach(
                        each -> left.add(each.name() + " of zone " + each.zone().number()
                                + (each.startsHeating() ? " (it may have switched off for a reason of its own)" : "")));
        if (unfinished && !byImage) {
            left.add("what only the process image can set, such as a second setpoint");
        }
        String message =
                "the controller changed when we took it out of data exchange: " + Comparison.describe(differences)
                        + (left.isEmpty()
                                ? "; that is put back"
                                : "; look at the controller, as this is not put back: " + Comparison.describe(left))
                        + (byImage && stopping ? "; that takes the process image, so the station stays held" : "")
                        + "; " + CURE;
        if (left.isEmpty()) {
            context.warn(message);
        } else {
            context.warnOfChange(message);
        }
    }

    @Override
    public IoLengths module() {
        return ModuleKind.CHANNEL;
    }

    @Override
    public Bytes outputs() {
        return channel.outputs();
    }

    @Override
    public void inputs(Bytes inputs) {
        channel.inputs(inputs);
    }

    /** At a stop, other stations go first while this one waits, or has begun to show that it is unchanged. */
    @Override
    public boolean runsBetweenCycles() {
        return !stopping || (!channel.isFree() && !seemsKept());
    }

    @Override
    public boolean windsDown() {
        stopping = true;
        if (sequel.isLate() && !differences.isEmpty() && sequel.hasImage()) {
            finish(true);
        }
        return !done;
    }

    @Override
    public boolean owesPutBack() {
        return !done && !seemsKept();
    }

    @Override
    public Bytes lastOutputs() {
        return channel.idle();
    }
}
