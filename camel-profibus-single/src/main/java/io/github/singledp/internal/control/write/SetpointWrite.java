package io.github.singledp.internal.control.write;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.SetpointControl;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model.SetpointStorage;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Writes setpoint 1 through the process image. It is confirmed by reading it back. Where a reading cannot tell it from
 * the old one, it must lie within the controller's limits and meet no objection in time.
 */
final class SetpointWrite {
    private static final List<String> LIMITS = List.of(Parameter.LOWEST_SETPOINT, Parameter.HIGHEST_SETPOINT);

    private final ImageCommands commands;
    private final Context context;
    private final ReplyClock clock;
    private final RunningCommand running;
    private final ZoneControl zone;
    private final SetpointControl setpoint;
    private final @Nullable ParameterChannel channel;
    private final ZoneParameter target;
    private final Operation.Write write;
    private boolean withinKnownLimits;

    /** The value in the outputs. */
    private record Sent(BigDecimal value, ReplyClock.Mark at, boolean changes, boolean rejectedBefore) {}

    SetpointWrite(ImageCommands commands, RunningCommand running, ZoneControl zone, Operation.Write write) {
        this.commands = commands;
        this.context = commands.context();
        this.clock = context.clock();
        this.running = running;
        this.zone = zone;
        this.setpoint = zone.setpoint();
        this.channel = commands.image().channel();
        this.target = commands.setpointOf(zone);
        this.write = write;
    }

    CompletableFuture<BigDecimal> run() {
        return awaitKnownSetpoint().thenCompose(known -> {
            BigDecimal value = Decimals.fit(
                    Parameter.SETPOINT, write.value(), commands.image().decimals());
            return requireWithinLimits(value).thenCompose(within -> start(value));
        });
    }

    /**
     * A failed write must be able to go back, and the rejection flag must be about this write alone. An Elotech stores
     * only a setpoint that changes, so it must have the one that we take it to have.
     */
    private CompletableFuture<?> awaitKnownSetpoint() {
        CompletableFuture<?> known = setpoint.isWithheld() && channel != null
                ? channel.read(target).thenAccept(reading -> commands.image().adopt(zone, reading))
                : completedFuture(true);
        return known.thenCompose(read -> clock.until(() -> setpoint.isSent() && setpoint.isSettled(clock)));
    }

    private boolean changes(BigDecimal value) {
        BigDecimal current = setpoint.value();
        return current == null || current.compareTo(value) != 0;
    }

    private CompletableFuture<?> requireWithinLimits(BigDecimal value) {
        if (channel == null) {
            requireWithin(context.memory().readings(), value);
            return completedFuture(true);
        }
        if (!(changes(value) ? setpoint.mayBeShownAlike(value) : zone.status().setpointRejected())) {
            return completedFuture(true);
        }
        Readings limits = new Readings(context.model());
        return limits.read(channel, Readings.inZone(context.model(), zone.number(), LIMITS))
                .thenRun(() -> requireWithin(limits, value));
    }

    private void requireWithin(Readings limits, BigDecimal value) {
        BigDecimal lowest = limits.get(zone.number(), Parameter.LOWEST_SETPOINT);
        BigDecimal highest = limits.get(zone.number(), Parameter.HIGHEST_SETPOINT);
        if ((lowest != null && value.compareTo(lowest) < 0) || (highest != null && value.compareTo(highest) > 0)) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE,
                    "%s is outside the controller's setpointLimitLow=%s and setpointLimitHigh=%s"
                            .formatted(value, lowest, highest));
        }
        withinKnownLimits = lowest != null && highest != null;
    }

    private CompletableFuture<BigDecimal> start(BigDecimal value) {
        commands.requireRemote(zone);
        if (setpoint.isWithheld() || value.scale() != commands.image().decimals()) {
            throw new Refusal(Reason.BUSY, "the controller's unit or setpoint is being read anew; try again");
        }
        boolean changes = changes(value);
        EepromCost cost = new EepromCost(context, target, value, changes, write.persist());
        // The image stores nothing on a SINGLE unit, and on an Elotech only a setpoint that changes.
        boolean storesLater = cost.stores() && !(changes && context.model().setpointStorage() != SetpointStorage.NEVER);
        ChannelCommands storing = storesLater ? commands.viaChannel("storing this setpoint") : null;
        if (storing != null) {
            setpoint.requireFitsChannel(value);
        }
        cost.requireBudget();
        running.commit();
        if (storing == null) {
            cost.charge();
            return cost.settle(send(value, changes, cost.stores()), true);
        }
        context.wear().forget(target);
        return send(value, changes, false).thenCompose(done -> storing.store(running, target, value, changes));
    }

    private CompletableFuture<BigDecimal> send(BigDecimal value, boolean changes, boolean store) {
        Sent sent = new Sent(value, clock.mark(), changes, zone.status().setpointRejected());
        setpoint.propose(value, store);
        CompletableFuture<BigDecimal> reading = channel == null ? null : channel.read(target);
        return clock.until(() -> clock.hasReply(sent.at())).thenCompose(replied -> {
            // Only this reply, from before the outputs, proves that local mode came first.
            if (!zone.status().remote()) {
                setpoint.withdraw();
                return commands.failAsLocal(zone);
            }
            return reading == null ? awaitNoObjection(sent) : check(sent, reading, true);
        });
    }

    private CompletableFuture<BigDecimal> check(Sent sent, CompletableFuture<BigDecimal> readBack, boolean first) {
        return Futures.onRefusal(readBack, this::giveUp).thenCompose(reading -> {
            ZoneInputs status = zone.status();
            boolean unopposed = status.remote() && !status.setpointRejected();
            // A range without decimals rounds or cuts tenths, so the reading may be of the old value as well.
            boolean moved = !setpoint.isShownAs(reading);
            boolean isNew =
                    moved || (withinKnownLimits ? clock.hasHadUsualTime(sent.at()) : clock.isSettled(sent.at()));
            if (Decimals.isNear(reading, sent.value()) && (!sent.changes() || (unopposed && isNew))) {
                if (moved && sent.changes()) {
                    clock.noteReaction(sent.at());
                }
                return accept(sent, reading);
            }
            if (status.remote() && isRejected(sent) && setpoint.isShownAs(reading) && !first) {
                return failAsRejected(sent);
            }
            if (!status.remote() || (clock.isOverdue(sent.at()) && !first)) {
                throw giveUp(new Refusal(
                        Reason.TIMEOUT, "the controller did not confirm the setpoint, and shows " + reading));
            }
            return check(sent, requireNonNull(channel).read(target), false);
        });
    }

    private CompletableFuture<BigDecimal> awaitNoObjection(Sent sent) {
        return clock.untilShown(() -> clock.isSettled(sent.at())
                        || isRejected(sent)
                        || !zone.status().remote())
                .thenCompose(done -> {
                    if (!zone.status().remote()) {
                        throw giveUp(new Refusal(
                                Reason.TIMEOUT,
                                "the controller went to local mode during the write; check its setpoint"));
                    }
                    return isRejected(sent) ? failAsRejected(sent) : accept(sent, null);
                });
    }

    /** A flag that was up before says nothing of the new value until the controller has had time to lower it. */
    private boolean isRejected(Sent sent) {
        return zone.status().setpointRejected() && (!sent.rejectedBefore() || clock.isSettled(sent.at()));
    }

    private CompletableFuture<BigDecimal> accept(Sent sent, @Nullable BigDecimal reading) {
        setpoint.accept(reading);
        return completedFuture(sent.value());
    }

    /** Waits for the flag to fall, so that the next write does not take it for its own. */
    private CompletableFuture<BigDecimal> failAsRejected(Sent sent) {
        setpoint.withdraw();
        return clock.untilShown(() -> sent.rejectedBefore()
                        || !zone.status().setpointRejected()
                        || !zone.status().remote())
                .thenApply(lowered -> {
                    throw new Refusal(
                            Reason.OUT_OF_RANGE,
                            "the controller rejected " + sent.value()
                                    + "; stay within its setpointLimitLow and setpointLimitHigh");
                });
    }

    private Refusal giveUp(Refusal cause) {
        setpoint.withdraw();
        return ImageCommands.unconfirmed(cause);
    }
}
