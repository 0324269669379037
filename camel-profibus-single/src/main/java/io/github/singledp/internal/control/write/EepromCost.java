// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.concurrent.CompletableFuture;

/** What one write costs the EEPROM, whether it goes through the image or the channel. */
final class EepromCost {
    private final Context context;
    private final WearGuard.Budget budget;
    private final ZoneParameter target;
    private final BigDecimal value;
    private final boolean changes;
    private final boolean stores;
    private final boolean wears;
    private boolean charged;

    /** {@code changes} is false only if the controller is known to have the value already. */
    EepromCost(Context context, ZoneParameter target, BigDecimal value, boolean changes, boolean persist) {
        this.context = context;
        this.budget = context.settings().wearBudget();
        this.target = target;
        this.value = value;
        this.changes = changes;
        this.stores = persist && (changes || !context.wear().holds(target, value));
        boolean storedUnasked = target.parameter().name().equals(Parameter.SETPOINT)
                && context.model().setpointStorage() == Model.SetpointStorage.ALWAYS;
        this.wears = stores || (changes && storedUnasked);
    }

    /** Whether the controller has to be asked to store the value. */
    boolean stores() {
        return stores;
    }

    /** Throws a {@link Refusal} if the cell has no write left. Switching off is never refused. */
    void requireBudget() {
        boolean switchesOff = target.parameter().name().equals(Switch.ON.toString()) && value.signum() == 0;
        if (wears && !switchesOff) {
            context.wear().check(target, budget, context.clock().now());
        }
    }

    /** To be called as the write goes into the outputs. */
    void charge() {
        charged = wears;
        if (wears) {
            context.wear().charge(target, budget, context.clock().now());
        }
        if (changes) {
            context.wear().forget(target);
        }
    }

    /** Notes what is stored once the write is confirmed, and gives the cycle back if nothing changed. */
    CompletableFuture<BigDecimal> settle(
            RunningCommand running, CompletableFuture<BigDecimal> written, boolean throughImage) {
        return Futures.onRefusal(written, refusal -> refund(running, refusal)).thenApply(confirmed -> {
            if (stores || (wears && throughImage)) {
                context.wear().remember(target, value);
            }
            return confirmed;
        });
    }

    private Refusal refund(RunningCommand running, Refusal refusal) {
        if (charged && running.changedNothing(refusal)) {
            context.wear().refund(target, budget);
        }
        return refusal;
    }
}
