// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneOutputs;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** Sets one control bit, and waits for the status to show it. */
record SwitchWrite(ImageCommands commands, RunningCommand running, ZoneControl zone, Operation.SetSwitch set) {
    static Refusal alreadyRunning(Switch which) {
        return new Refusal(Reason.NOT_POSSIBLE, "the controller is " + which + " already; wait for the end");
    }

    CompletableFuture<Boolean> run() {
        // A one-shot needs the controller to have seen its bit low. A cool-down that no longer shows may have just
        // switched the unit off, and clearing its bit alone would switch it on again.
        if ((set.which().isOneShot() && set.active())
                || (set.which() == Switch.COOL_DOWN && zone.outputs().is(Switch.COOL_DOWN))) {
            return commands.clock()
                    .until(() -> zone.isSettled() || shows(set.which()))
                    .thenCompose(low -> send());
        }
        return requireRange().thenCompose(within -> set.persist() ? sendAndStore() : send());
    }

    private CompletableFuture<?> requireRange() {
        String name = set.boundedSetpoint();
        if (name == null || shows(set.which()) == set.active()) {
            return completedFuture(true);
        }
        Setpoint first = zone.setpoint();
        BigDecimal known = set.active()
                ? commands.context().memory().readings().get(zone.number(), name)
                : first.known()
                        ? BigDecimal.valueOf(first.raw(), commands.image().decimals())
                        : null;
        if (!commands.context().can().hasChannel() && known != null) {
            set.range().require(name, known);
            return completedFuture(true);
        }
        return commands.viaChannel("checking " + name + " against minSetpoint and maxSetpoint")
                .requireRange(zone.number(), set);
    }

    private CompletableFuture<Boolean> sendAndStore() {
        Context context = commands.context();
        ZoneParameter target =
                context.settings().target(zone.number(), set.which().toString());
        BigDecimal value = Decimals.of(set.active());
        ChannelCommands storing = commands.viaChannel("storing " + set.which());
        boolean changes = !isShown(set.which(), set.active());
        new EepromCost(context, target, value, changes, true).requireBudget();
        return send().thenCompose(done -> storing.write(running, target, value, true))
                .thenApply(stored -> set.active());
    }

    private void requirePossible() {
        Switch which = set.which();
        commands.requireRemote(zone);
        if (set.active() && which.isOneShot() && shows(which)) {
            throw alreadyRunning(which);
        }
        boolean asksToRun = set.active() ? which == Switch.ON : which == Switch.COOL_DOWN && shows(which);
        if (asksToRun && shows(Switch.EVACUATING)) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE, "the controller is evacuating, and off afterwards; switch it on then");
        }
        if (set.active()
                && which == Switch.COOL_DOWN
                && !shows(which)
                && (!shows(Switch.ON) || !zone.outputs().is(Switch.ON) || shows(Switch.EVACUATING))) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the controller is off or evacuating, so it cannot cool down");
        }
    }

    private CompletableFuture<Boolean> send() {
        requirePossible();
        // A cool-down may end before its cancellation arrives, and the unit is to run on all the same.
        ZoneOutputs before = zone.outputs();
        ReplyClock.Mark earlierChange = zone.changedAt();
        boolean runsOn =
                set.which() == Switch.COOL_DOWN && !set.active() && shows(Switch.COOL_DOWN) && before.is(Switch.ON);
        Switch which = runsOn ? Switch.ON : set.which();
        boolean active = runsOn || set.active();
        // "Cool down and off" would outrank both on and off.
        Proposal proposal = commands.propose(
                running,
                zone,
                outputs -> (which == Switch.ON ? outputs.with(Switch.COOL_DOWN, false) : outputs).with(which, active));
        commands.image().stopWatching();
        // At the end of a cool-down the status may say "on" for a moment, so that counts only once it has lasted.
        boolean mustLast = which == Switch.ON && active && shows(Switch.ON) && !before.equals(zone.outputs());
        if (!active && (which == Switch.ON || which.isOneShot())) {
            // Taking these back would start something that the user has asked to end.
            zone.accept();
        } else if (active && which == Switch.COOL_DOWN) {
            // Until the status tells, the unit may be cold and off already, and taking this back would switch it on.
            running.commitEffect(() -> {
                if (proposal.isSettled()) {
                    zone.abort();
                } else {
                    zone.keepUnconfirmed();
                }
            });
        }
        String otherwise = "the controller did not show " + set.which() + "=" + set.active() + "; look at its display";
        // A status that needed no change may be older than the write.
        boolean shownBefore = isShown(which, active);
        return proposal.await(
                        () -> isShown(which, active)
                                && (!shownBefore || commands.clock().isRenewed(proposal.sent())),
                        otherwise)
                .thenCompose(shown -> {
                    // Until the controller has acted on earlier outputs, those may yet undo what the status shows.
                    ReplyClock.Mark since = mustLast ? commands.clock().mark() : earlierChange;
                    return proposal.await(
                            () -> isShown(which, active)
                                    && (which.isOneShot() || commands.clock().isSettled(since)),
                            otherwise);
                })
                .thenApply(shown -> {
                    zone.accept();
                    zone.follow();
                    return set.active();
                });
    }

    private boolean isShown(Switch which, boolean active) {
        if (!active) {
            // A unit that cools down still runs, whatever its on bit says.
            return !shows(which) && (which != Switch.ON || !shows(Switch.COOL_DOWN));
        }
        return switch (which) {
            case ON -> shows(Switch.ON) && !shows(Switch.COOL_DOWN);
            // A unit that is cold enough already just switches off.
            case COOL_DOWN -> shows(Switch.COOL_DOWN) || !shows(Switch.ON);
            default -> shows(which);
        };
    }

    private boolean shows(Switch which) {
        return zone.status().is(which);
    }
}
