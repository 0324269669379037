package io.github.singledp.internal.control;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.command.Refusal;
import java.time.Instant;
import java.time.InstantSource;

/** One command being carried out. */
final class RunningCommand {
    final ParsedCommand command;
    private final InstantSource wallClock;
    private boolean committed;

    RunningCommand(ParsedCommand command, InstantSource wallClock) {
        this.command = command;
        this.wallClock = wallClock;
    }

    void refuseIfExpired() {
        Instant expires = command.expires();
        if (!committed && expires != null && !wallClock.instant().isBefore(expires)) {
            throw new Refusal(Reason.EXPIRED, "the command expired at " + expires + ", before it could be sent");
        }
    }

    /** To be called right before a change goes into the outputs. From then on, a loss leaves the outcome unknown. */
    void commit() {
        refuseIfExpired();
        committed = true;
    }

    boolean isCommitted() {
        return committed;
    }
}
