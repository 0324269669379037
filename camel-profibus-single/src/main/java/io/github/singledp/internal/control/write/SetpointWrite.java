// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model.SetpointStorage;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Writes setpoint 1 through the process image, but only within the controller's limits: the manuals do not say what
 * becomes of a value beyond them. It is confirmed by reading it back. Where a reading cannot tell it from the old one,
 * it must meet no objection in time.
 */
record SetpointWrite(ImageCommands commands, RunningCommand running, ZoneControl zone, Operation.Write write) {

    private static final List<String> LIMITS = List.of(Parameter.LOWEST_SETPOINT, Parameter.HIGHEST_SETPOINT);
    private static final String UNCONFIRMED = "the controller did not confirm the setpoint; read it back";

    /** The rejection flag must be about this write alone, and an Elotech stores only a setpoint that changes. */
    CompletableFuture<BigDecimal> run() {
        BigDecimal value = Decimals.fit(Parameter.SETPOINT, write.value(), image().decimals());
        return readLimits(value)
                .thenCompose(read -> commands.awaitSettled(zone))
                .thenCompose(settled -> start(value));
    }

    private ImageAccess image() {
        return commands.image();
    }

    private Context context() {
        return commands.context();
    }

    /** Limits that were read before will do to allow a value, but not to refuse one. */
    private CompletableFuture<?> readLimits(BigDecimal value) {
        return !context().can().hasChannel() || (areLimitsKnown() && isWithinLimits(value))
                ? completedFuture(true)
                : image().limits()
                        .read(image().channel(), Readings.inZone(context().model(), zone.number(), LIMITS));
    }

    private @Nullable BigDecimal limit(String name) {
        return image().limits().get(zone.number(), name);
    }

    private boolean areLimitsKnown() {
        return limit(Parameter.LOWEST_SETPOINT) != null && limit(Parameter.HIGHEST_SETPOINT) != null;
    }

    private boolean isWithinLimits(BigDecimal value) {
        return value.compareTo(requireNonNullElse(limit(Parameter.LOWEST_SETPOINT), value)) >= 0
                && value.compareTo(requireNonNullElse(limit(Parameter.HIGHEST_SETPOINT), value)) <= 0;
    }

    private CompletableFuture<BigDecimal> start(BigDecimal value) {
        if (!isWithinLimits(value)) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE,
                    "%s is outside the controller's setpointLimitLow=%s and setpointLimitHigh=%s"
                            .formatted(value, limit(Parameter.LOWEST_SETPOINT), limit(Parameter.HIGHEST_SETPOINT)));
        }
        if (value.scale() != image().decimals()) {
            throw new Refusal(Reason.BUSY, "the controller's unit has just changed; try again");
        }
        Setpoint before = zone.setpoint();
        ZoneParameter target = commands.setpointOf(zone);
        boolean changes = !before.known() || before.raw() != Decimals.raw(value);
        EepromCost cost = new EepromCost(context(), target, value, changes, write.persist());
        // The image stores nothing on a SINGLE unit, and on an Elotech only a setpoint that changes.
        boolean imageStores = changes && context().model().setpointStorage() != SetpointStorage.NEVER;
        boolean storesLater = cost.stores() && (!imageStores || (write.persist() && mayHaveAlready(value)));
        ChannelCommands storing = storesLater ? commands.viaChannel("storing this setpoint") : null;
        if (storing != null && before.shownAs() != null) {
            Decimals.fit(Parameter.SETPOINT, value, before.shownAs().scale());
        }
        cost.requireBudget();
        Proposal proposal = commands.propose(
                running, zone, outputs -> outputs.withSetpoint(Decimals.raw(value), cost.stores() && !storesLater));
        if (storing == null) {
            cost.charge();
            return cost.settle(running, confirm(proposal, value, changes, true), true);
        }
        context().wear().forget(target);
        return confirm(proposal, value, changes, true).thenCompose(done -> storing.write(running, target, value, true));
    }

    /** While the outputs are rejected, only the channel's reading tells the setpoint, and that may lack tenths. */
    private boolean mayHaveAlready(BigDecimal value) {
        BigDecimal reading = zone.setpoint().shownAs();
        return context().can().hasChannel()
                && !zone.status().obeys()
                && reading != null
                && reading.compareTo(value) == 0;
    }

    private CompletableFuture<BigDecimal> confirm(Proposal proposal, BigDecimal value, boolean changes, boolean first) {
        if (!context().can().hasChannel()) {
            return proposal.await(() -> proposal.isSettled() || proposal.isRejected(), UNCONFIRMED)
                    .thenApply(judged -> accept(proposal, value));
        }
        ReplyClock clock = commands.clock();
        CompletableFuture<BigDecimal> readBack = image().channel().read(commands.setpointOf(zone));
        return proposal.await(() -> readBack.isDone() || proposal.isRejected(), UNCONFIRMED)
                .thenCompose(answered -> {
                    requireNoObjection(proposal, value);
                    BigDecimal reading = readBack.join();
                    // A range without decimals rounds or cuts tenths, so the reading may be of the old value as well.
                    boolean moved = !zone.setpoint().matches(reading, value.scale());
                    boolean hadTime = areLimitsKnown() ? clock.hasHadUsualTime(proposal.sent()) : proposal.isSettled();
                    if (Decimals.isNear(reading, value)
                            && (!changes || (zone.status().obeys() && (moved || hadTime)))) {
                        if (moved && changes) {
                            clock.noteReaction(proposal.sent());
                        }
                        accept(proposal, value);
                        zone.adopt(reading, value.scale());
                        return completedFuture(value);
                    }
                    if (!first && clock.isOverdue(proposal.sent())) {
                        throw new Refusal(
                                Reason.TIMEOUT, "the controller did not confirm the setpoint, and shows " + reading);
                    }
                    return confirm(proposal, value, changes, false);
                });
    }

    private BigDecimal accept(Proposal proposal, BigDecimal value) {
        requireNoObjection(proposal, value);
        zone.accept();
        return value;
    }

    /** The controller may have ignored the value, or may have taken one of its limits instead. */
    private void requireNoObjection(Proposal proposal, BigDecimal value) {
        if (proposal.isRejected()) {
            if (context().can().hasChannel()) {
                image().limits().clear();
            }
            throw new Refusal(
                    Reason.DEVICE_ERROR,
                    "the controller flagged " + value
                            + " as out of range, and gets its old setpoint again; read it back");
        }
    }
}
