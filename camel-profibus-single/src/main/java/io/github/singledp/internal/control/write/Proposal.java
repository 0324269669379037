// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.write;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.RunningCommand;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.model.ChannelError;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * A command's change in the process outputs, from the moment it is sent until the controller confirms it.
 *
 * @param rejectedBefore whether the flag for a rejected setpoint was up already
 */
record Proposal(
        Context context, RunningCommand running, ZoneControl zone, ReplyClock.Mark sent, boolean rejectedBefore) {

    /** Completes once a reply that can show the change meets the condition. {@code otherwise} explains a timeout. */
    CompletableFuture<?> await(BooleanSupplier condition, String otherwise) {
        ReplyClock clock = context.clock();
        return clock.until(() -> !isRemote() || (clock.mayShow(sent) && condition.getAsBoolean()))
                .thenCompose(met -> {
                    running.refuseIfEnded();
                    if (!isRemote()) {
                        return failAsLocal();
                    }
                    if (!met) {
                        throw new Refusal(Reason.TIMEOUT, otherwise);
                    }
                    return completedFuture(true);
                });
    }

    /**
     * The change had no effect only if the reply from before it shows local mode, and that lasts until the controller
     * has seen it taken back. A gateway's inputs are no reply, and so prove nothing.
     */
    private CompletableFuture<Boolean> failAsLocal() {
        boolean localFirst = context.can().isDirect() && !context.clock().mayShow(sent);
        zone.abort();
        zone.unsettle();
        return context.clock()
                .until(() -> !localFirst || isRemote() || zone.isSettled())
                .thenApply(waited -> {
                    if (localFirst && !isRemote()) {
                        running.hadNoEffect();
                        throw new Refusal(Reason.NOT_REMOTE, ChannelError.NOT_REMOTE.meaning());
                    }
                    throw wentLocal();
                });
    }

    static Refusal wentLocal() {
        return new Refusal(Reason.TIMEOUT, "the controller went to local mode during the write; read the value back");
    }

    boolean isSettled() {
        return context.clock().isSettled(sent);
    }

    /** A flag that was up before says nothing of the new value until the controller has had time to lower it. */
    boolean isRejected() {
        return zone.status().setpointRejected() && (!rejectedBefore || isSettled());
    }

    private boolean isRemote() {
        return zone.status().remote();
    }
}
