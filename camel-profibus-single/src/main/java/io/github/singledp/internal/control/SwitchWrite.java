package io.github.singledp.internal.control;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.Task;
import io.github.singledp.internal.image.Cell;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** Sets one control bit, and waits for the status to show it. */
record SwitchWrite(ImageCommands commands, Attempt attempt, ZoneControl zone, Task.SetSwitch task) {
    static Refusal alreadyRunning(Switch which) {
        return new Refusal(Reason.NOT_POSSIBLE, "the controller is " + which + " already; wait for the end");
    }

    CompletableFuture<Boolean> run() {
        if (task.which().isOneShot() && task.active()) {
            // The controller must have seen the bit low, or there is no edge.
            Waits waits = commands.waits();
            return waits.until(() ->
                            waits.isSettled(commands.session().lowSince(zone, task.which())) || shows(task.which()))
                    .thenCompose(low -> send());
        }
        if (!task.persist()) {
            return send();
        }
        Context context = commands.session().context;
        Cell cell = context.settings().cell(zone.number, task.which().toString());
        BigDecimal value = Decimals.of(task.active());
        ChannelCommands storing = commands.viaChannel("storing " + task.which());
        boolean changes = shows(task.which()) != task.active();
        new EepromCost(context, cell, value, changes, true).requireBudget();
        return send().thenCompose(done -> storing.store(attempt, cell, value, changes))
                .thenApply(stored -> task.active());
    }

    private CompletableFuture<Boolean> send() {
        Switch which = task.which();
        commands.requireRemote(zone);
        if (task.active() && which.isOneShot() && shows(which)) {
            throw alreadyRunning(which);
        }
        if (task.active() && which == Switch.ON && shows(Switch.EVACUATING)) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the unit is evacuating, and off afterwards; switch it on then");
        }
        if (task.active()
                && which == Switch.COOL_DOWN
                && !shows(which)
                && (!shows(Switch.ON) || shows(Switch.EVACUATING))) {
            throw new Refusal(Reason.NOT_POSSIBLE, "the unit is off or evacuating, so it cannot cool down");
        }
        attempt.commit();
        commands.session().endHold();
        zone.set(which, task.active());
        if (which == Switch.ON) {
            // "Cool down and off" would outrank both on and off.
            zone.set(Switch.COOL_DOWN, false);
        }
        Waits waits = commands.waits();
        Waits.Mark sent = waits.mark();
        return waits.until(() -> !isRemote() || (waits.mayShow(sent) && isShown()))
                .thenCompose(ended -> {
                    // Only a reply from before the outputs proves that local mode came first.
                    if (!isRemote() && !waits.mayShow(sent)) {
                        return commands.failAsLocal(zone);
                    }
                    if (isRemote() && (!ended || !shows(which))) {
                        // A bit that has no effect now must not have one later.
                        zone.set(which, false);
                    }
                    if (isShown()) {
                        return CompletableFuture.completedFuture(task.active());
                    }
                    throw new Refusal(
                            Reason.TIMEOUT,
                            "the controller did not show " + which + "=" + task.active() + "; look at its display");
                });
    }

    private boolean isRemote() {
        return commands.session().statusOf(zone).remote();
    }

    private boolean isShown() {
        if (!task.active()) {
            return !shows(task.which());
        }
        return switch (task.which()) {
            case ON -> shows(Switch.ON) && !shows(Switch.COOL_DOWN);
            // A unit that is cold enough already just switches off.
            case COOL_DOWN -> shows(Switch.COOL_DOWN) || (isRemote() && !shows(Switch.ON));
            default -> shows(task.which());
        };
    }

    private boolean shows(Switch which) {
        return commands.session().statusOf(zone).is(which);
    }
}
