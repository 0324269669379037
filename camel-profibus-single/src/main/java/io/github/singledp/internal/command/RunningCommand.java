package io.github.singledp.internal.command;

import io.github.singledp.Reason;
import java.time.Instant;
import java.time.InstantSource;

/** One command being carried out. */
public final class RunningCommand {
    public final ParsedCommand command;
    private final InstantSource wallClock;
    private boolean committed;
    private boolean abandoned;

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

    /** To be called right before a change goes into the outputs. From then on, a loss leaves the outcome unknown. */
    public void commit() {
        if (abandoned) {
            throw new Refusal(Reason.OFFLINE, "the command has had its result already");
        }
        refuseIfExpired();
        committed = true;
    }

    /** It has been given a result, so what is left of its work must send nothing new. */
    void abandon() {
        abandoned = true;
    }

    boolean isCommitted() {
        return committed;
    }
}
