package io.github.singledp.internal.control.write;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.control.eeprom.EepromCost;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.session.ProcessSession;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model.SetpointStorage;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Writes setpoint 1 through the process image. It is confirmed by reading it back, or else by no objection in time. */
final class SetpointWrite {
    private final ImageCommands commands;
    private final ProcessSession session;
    private final Context context;
    private final ReplyClock clock;
    private final RunningCommand running;
    private final ZoneControl zone;
    private final ZoneParameter target;
    private final BigDecimal value;
    private final boolean persist;
    private final boolean changes;
    private final boolean rejectedBefore;
    private final ReplyClock.Mark sent;

    SetpointWrite(ImageCommands commands, RunningCommand running, ZoneControl zone, Operation.Write write) {
        this.commands = commands;
        this.session = commands.session();
        this.context = session.context;
        this.clock = context.clock();
        this.running = running;
        this.zone = zone;
        this.target = new ZoneParameter(zone.number, write.parameter());
        this.value = Decimals.fit(Parameter.SETPOINT, write.value(), session.decimals());
        this.persist = write.persist();
        this.changes = value.compareTo(zone.setpoint()) != 0;
        this.rejectedBefore = session.statusOf(zone).setpointRejected();
        this.sent = clock.mark();
    }

    CompletableFuture<BigDecimal> run() {
        SetpointStorage storage = context.model().setpointStorage();
        EepromCost cost = new EepromCost(context, target, value, changes, persist && storage != SetpointStorage.ALWAYS);
        // The image stores nothing on a SINGLE unit, and on an R4000 only a setpoint that changes.
        boolean storesLater = cost.stores() && !(changes && storage == SetpointStorage.ON_REQUEST);
        ChannelCommands storing = storesLater ? commands.viaChannel("storing this setpoint") : null;
        cost.requireBudget();
        running.commit();
        if (storing == null) {
            cost.spend();
            return cost.settle(send(cost.stores()));
        }
        context.wear().forget(target);
        return send(false).thenCompose(done -> storing.store(running, target, value, changes));
    }

    private CompletableFuture<BigDecimal> send(boolean store) {
        zone.propose(value, store);
        ParameterChannel channel = session.channel;
        CompletableFuture<BigDecimal> reading = channel == null ? null : channel.read(target);
        return clock.until(() -> clock.hasReply(sent)).thenCompose(replied -> {
            // Only this reply, from before the outputs, proves that local mode came first.
            if (!session.statusOf(zone).remote()) {
                zone.withdraw();
                return commands.failAsLocal(zone);
            }
            return reading == null ? awaitNoObjection() : check(reading, true);
        });
    }

    private CompletableFuture<BigDecimal> check(CompletableFuture<BigDecimal> readBack, boolean first) {
        return Futures.onRefusal(readBack, this::giveUp).thenCompose(reading -> {
            ZoneInputs status = session.statusOf(zone);
            boolean exact = reading.compareTo(value) == 0;
            // A range without decimals rounds or cuts tenths, so it takes a second look to rule out the old value.
            boolean near = Decimals.isNear(reading, value);
            boolean accepted = status.remote() && !status.setpointRejected();
            if ((exact && (accepted || !changes)) || (near && accepted && !first)) {
                return accept(reading);
            }
            if (status.remote() && isRejected() && !exact && !first) {
                return failAsRejected();
            }
            if (clock.isOverdue(sent) || !status.remote()) {
                throw giveUp(new Refusal(
                        Reason.TIMEOUT, "the controller did not confirm the setpoint, and shows " + reading));
            }
            return check(requireNonNull(session.channel).read(target), false);
        });
    }

    private CompletableFuture<BigDecimal> awaitNoObjection() {
        return clock.untilShown(() -> clock.isSettled(sent)
                        || isRejected()
                        || !session.statusOf(zone).remote())
                .thenCompose(done -> {
                    if (!session.statusOf(zone).remote()) {
                        throw giveUp(new Refusal(
                                Reason.TIMEOUT,
                                "the controller went to local mode during the write; check its setpoint"));
                    }
                    return isRejected() ? failAsRejected() : accept(null);
                });
    }

    /** A flag that was up before says nothing of the new value until the controller has had time to lower it. */
    private boolean isRejected() {
        return session.statusOf(zone).setpointRejected() && (!rejectedBefore || clock.isSettled(sent));
    }

    private CompletableFuture<BigDecimal> accept(@Nullable BigDecimal reading) {
        zone.accept(reading);
        session.setpointChanged();
        return CompletableFuture.completedFuture(value);
    }

    /** ReplyClock for the flag to fall, so that the next write does not take it for its own. */
    private CompletableFuture<BigDecimal> failAsRejected() {
        zone.withdraw();
        return clock.untilShown(() -> rejectedBefore
                        || !session.statusOf(zone).setpointRejected()
                        || !session.statusOf(zone).remote())
                .thenApply(lowered -> {
                    throw new Refusal(
                            Reason.OUT_OF_RANGE,
                            "the controller rejected " + value
                                    + "; stay within its setpointLimitLow and setpointLimitHigh");
                });
    }

    /** Which of the two setpoints the controller has is unknown, so neither is forced on it: it is asked anew. */
    private Refusal giveUp(Refusal cause) {
        zone.withdraw();
        session.relearn();
        return ImageCommands.unconfirmed(cause);
    }
}
