package io.github.singledp.internal.control.write;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Operation;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.control.eeprom.EepromCost;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** Sets one control bit, and waits for the status to show it. */
public record SwitchWrite(
        ImageCommands commands, RunningCommand running, ZoneControl zone, Operation.SetSwitch operation) {
    public static Refusal alreadyRunning(Switch which) {
        return new Refusal(Reason.NOT_POSSIBLE, "the controller is " + which + " already; wait for the end");
    }

    CompletableFuture<Boolean> run() {
        if (operation.which().isOneShot() && operation.active()) {
            // The controller must have seen the bit low, or there is no edge.
            ReplyClock clock = commands.clock();
            return clock.until(() -> clock.isSettled(commands.session().lowSince(zone, operation.which()))
                            || shows(operation.which()))
                    .thenCompose(low -> send());
        }
        if (!operation.persist()) {
            return send();
        }
        Context context = commands.session().context;
        ZoneParameter target =
                context.settings().target(zone.number, operation.which().toString());
        BigDecimal value = Decimals.of(operation.active());
        ChannelCommands storing = commands.viaChannel("storing " + operation.which());
        boolean changes = shows(operation.which()) != operation.active();
        new EepromCost(context, target, value, changes, true).requireBudget();
        return send().thenCompose(done -> storing.store(running, target, value, changes))
                .thenApply(stored -> operation.active());
    }

    private CompletableFuture<Boolean> send() {
        Switch which = operation.which();
        commands.requireRemote(zone);
        if (operation.active() && which.isOneShot() && shows(which)) {
            throw alreadyRunning(which);
        }
        if (operation.active() && which == Switch.ON && shows(Switch.EVACUATING)) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the unit is evacuating, and off afterwards; switch it on then");
        }
        if (operation.active()
                && which == Switch.COOL_DOWN
                && !shows(which)
                && (!shows(Switch.ON) || shows(Switch.EVACUATING))) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the unit is off or evacuating, so it cannot cool down");
        }
        running.commit();
        commands.session().endHold();
        zone.set(which, operation.active());
        if (which == Switch.ON) {
            // "Cool down and off" would outrank both on and off.
            zone.set(Switch.COOL_DOWN, false);
        }
        ReplyClock clock = commands.clock();
        ReplyClock.Mark sent = clock.mark();
        return clock.until(() -> !isRemote() || (clock.mayShow(sent) && isShown()))
                .thenCompose(ended -> {
                    // Only a reply from before the outputs proves that local mode came first.
                    if (!isRemote() && !clock.mayShow(sent)) {
                        return commands.failAsLocal(zone);
                    }
                    if (isRemote() && (!ended || !shows(which))) {
                        // A bit that has no effect now must not have one later.
                        zone.set(which, false);
                    }
                    if (isShown()) {
                        return CompletableFuture.completedFuture(operation.active());
                    }
                    throw new Refusal(
                            Reason.TIMEOUT,
                            "the controller did not show " + which + "=" + operation.active()
                                    + "; look at its display");
                });
    }

    private boolean isRemote() {
        return commands.session().statusOf(zone).remote();
    }

    private boolean isShown() {
        if (!operation.active()) {
            return !shows(operation.which());
        }
        return switch (operation.which()) {
            case ON -> shows(Switch.ON) && !shows(Switch.COOL_DOWN);
            // A unit that is cold enough already just switches off.
            case COOL_DOWN -> shows(Switch.COOL_DOWN) || (isRemote() && !shows(Switch.ON));
            default -> shows(operation.which());
        };
    }

    private boolean shows(Switch which) {
        return commands.session().statusOf(zone).is(which);
    }
}
