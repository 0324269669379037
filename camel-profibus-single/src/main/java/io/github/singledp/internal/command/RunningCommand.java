// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.time.Instant;
import java.time.InstantSource;

/** One command being carried out. */
public final class RunningCommand {
    public final ParsedCommand command;
    private final InstantSource wallClock;
    private boolean committed;
    private boolean inEffect;
    private boolean ended;
    private Runnable takeBack = () -> {};

    RunningCommand(ParsedCommand command, InstantSource wallClock) {
        this.command = command;
        this.wallClock = wallClock;
    }

    public void refuseIfExpired() {
        Instant expires = command.expires();
        if (!committed && expires != null && !wallClock.instant().isBefore(expires)) {
            throw new Refusal(Reason.EXPIRED, "the command expired at " + expires + ", before it could be sent");
        }
    }

    /** What is left of a command's work must do nothing once the command has had its result. */
    public void refuseIfEnded() {
        if (ended) {
            throw new Refusal(Reason.OFFLINE, "the command has had its result already");
        }
    }

    /** To be called right before a change goes into the outputs. From then on, a loss leaves the outcome unknown. */
    public void commit() {
        refuseIfEnded();
        refuseIfExpired();
        committed = true;
    }

    /**
     * Like {@link #commit}, for a change that no answer of the controller can disown. From then on every failure leaves
     * the outcome unknown. {@code abort} runs as the command gets its result, whichever way that comes.
     */
    public void commitEffect(Runnable abort) {
        commit();
        inEffect = true;
        takeBack = abort;
    }

    /** The controller has proved that it ignored the change. */
    public void hadNoEffect() {
        inEffect = false;
    }

    /** Whether this refusal proves that the command changed nothing. One that comes after its result proves nothing. */
    public boolean changedNothing(Refusal refusal) {
        return !ended && !inEffect && refusal.reason().changedNothing();
    }

    CommandResult failed(Refusal refusal) {
        return command.failed(
                inEffect && refusal.reason().changedNothing()
                        ? new Refusal(
                                Reason.DEVICE_ERROR,
                                "it may have taken effect, so read it back; " + refusal.getMessage())
                        : refusal);
    }

    void end() {
        ended = true;
        takeBack.run();
    }

    boolean isCommitted() {
        return committed;
    }
}
