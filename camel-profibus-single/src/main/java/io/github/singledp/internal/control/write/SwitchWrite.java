package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Sets one control bit, and waits for the status to show it. */
record SwitchWrite(ImageCommands commands, RunningCommand running, ZoneControl zone, Operation.SetSwitch set) {
    static Refusal alreadyRunning(Switch which) {
        return new Refusal(Reason.NOT_POSSIBLE, "the controller is " + which + " already; wait for the end");
    }

    CompletableFuture<Boolean> run() {
        if (set.which().isOneShot() && set.active()) {
            // The controller must have seen the bit low, or there is no edge.
            ReplyClock clock = commands.clock();
            return clock.until(
                            () -> clock.isSettled(commands.image().lowSince(zone, set.which())) || shows(set.which()))
                    .thenCompose(low -> send());
        }
        return requireRange().thenCompose(within -> set.persist() ? sendAndStore() : send());
    }

    private CompletableFuture<?> requireRange() {
        String name = set.boundedSetpoint();
        if (name == null || shows(set.which()) == set.active()) {
            return completedFuture(true);
        }
        BigDecimal known = set.active()
                ? commands.context().memory().readings().get(zone.number(), name)
                : zone.setpoint().value();
        if (commands.image().channel() == null && known != null) {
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
        return send().thenCompose(done -> storing.store(running, target, value, changes))
                .thenApply(stored -> set.active());
    }

    private void requirePossible() {
        Switch which = set.which();
        commands.requireRemote(zone);
        if (set.active() && which.isOneShot() && shows(which)) {
            throw alreadyRunning(which);
        }
        if (set.active() && which == Switch.ON && shows(Switch.EVACUATING)) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the unit is evacuating, and off afterwards; switch it on then");
        }
        if (set.active()
                && which == Switch.COOL_DOWN
                && !shows(which)
                && (!shows(Switch.ON) || !zone.commands(Switch.ON) || shows(Switch.EVACUATING))) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the unit is off or evacuating, so it cannot cool down");
        }
    }

    private CompletableFuture<Boolean> send() {
        requirePossible();
        running.commit();
        commands.image().stopWatching();

        // A cool-down may end before its cancellation arrives, and the unit is to run on all the same.
        boolean runsOn =
                set.which() == Switch.COOL_DOWN && !set.active() && shows(Switch.COOL_DOWN) && zone.commands(Switch.ON);
        Switch which = runsOn ? Switch.ON : set.which();
        boolean active = runsOn || set.active();
        List<Switch> touched = which == Switch.ON ? List.of(Switch.COOL_DOWN, Switch.ON) : List.of(which);
        List<Switch> highBefore = touched.stream().filter(zone::commands).toList();
        zone.command(which, active);
        ReplyClock clock = commands.clock();
        ReplyClock.Mark sent = clock.mark();
        return clock.until(() -> !isRemote() || (clock.mayShow(sent) && isShown(which, active)))
                .thenCompose(ended -> {
                    zone.endCommand();
                    // Only a reply from before the outputs proves that local mode came first.
                    if (!isRemote() && !clock.mayShow(sent)) {
                        return commands.failAsLocal(zone);
                    }
                    if (isShown(which, active)) {
                        if (isRemote() && !shows(which)) {
                            zone.set(which, false);
                        }
                        return completedFuture(set.active());
                    }
                    if (isRemote()) {
                        takeBack(touched, highBefore);
                    }
                    throw new Refusal(
                            Reason.TIMEOUT,
                            "the controller did not show " + set.which() + "=" + set.active()
                                    + "; look at its display");
                });
    }

    /**
     * A bit that has no effect now must not have one later. But no bit is raised that would start something: neither a
     * one-shot, nor heating that the user has asked to end.
     */
    private void takeBack(List<Switch> touched, List<Switch> highBefore) {
        boolean switchesOff = set.which() == Switch.ON && !set.active();
        for (Switch which : touched) {
            if (highBefore.contains(which) && shows(which) && !which.isOneShot() && !switchesOff) {
                zone.restore(which);
            } else {
                zone.set(which, false);
            }
        }
    }

    private boolean isRemote() {
        return zone.status().remote();
    }

    private boolean isShown(Switch which, boolean active) {
        if (!active) {
            // A unit that cools down still runs, whatever its on bit says.
            return !shows(which) && (which != Switch.ON || !shows(Switch.COOL_DOWN));
        }
        return switch (which) {
            case ON -> shows(Switch.ON) && !shows(Switch.COOL_DOWN);
            // A unit that is cold enough already just switches off.
            case COOL_DOWN -> shows(Switch.COOL_DOWN) || (isRemote() && !shows(Switch.ON));
            default -> shows(which);
        };
    }

    private boolean shows(Switch which) {
        return zone.status().is(which);
    }
}
