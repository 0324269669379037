package io.github.singledp.internal.control.outputs;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What the outputs tell one zone about its setpoint 1. Values have the image's decimal places. */
public final class SetpointControl {
    /**
     * Far below any range. The outputs cannot be sent without a setpoint, but the manuals say that a controller keeps
     * its own when it gets one that is out of range.
     */
    static final int NO_SETPOINT = -32_000;

    private enum State {
        /** The controller may have another, so it gets {@link #NO_SETPOINT} until it has been asked. */
        WITHHELD,
        /** Withheld while the unit may change, so the last known value may mean another temperature by now. */
        CONVERTING,
        /** It is sent, but the rejection flag may still be about earlier outputs, such as {@link #NO_SETPOINT}. */
        RETURNED,
        SENT
    }

    private record Proposal(BigDecimal value, boolean store) {}

    private State state;
    private @Nullable BigDecimal value;
    /** How the parameter channel shows the value, which may be in coarser steps. */
    private @Nullable BigDecimal shownAs;

    /** When the outputs last changed without the controller's confirmation. Null until the next reply. */
    private ReplyClock.@Nullable Mark changedAt;
    /** The outputs have held nothing but the very value that was read. */
    private boolean asRead;

    private @Nullable Proposal proposal;
    private int revision;

    private SetpointControl(State state, @Nullable BigDecimal value, @Nullable BigDecimal shownAs) {
        this.state = state;
        this.value = value;
        this.shownAs = shownAs;
        this.asRead = value != null && shownAs != null && isShownAs(value);
    }

    public static SetpointControl known(BigDecimal value, @Nullable BigDecimal shownAs) {
        return new SetpointControl(State.SENT, value, shownAs);
    }

    public static SetpointControl withheld(@Nullable BigDecimal lastKnown) {
        return new SetpointControl(State.WITHHELD, lastKnown, null);
    }

    /** The setpoint that a master's outputs hold, or null if they withhold it. */
    public static @Nullable Integer in(Model model, Bytes outputs, int zone) {
        int raw = model.setpointIn(outputs, zone);
        return raw == NO_SETPOINT ? null : raw;
    }

    int raw() {
        return proposal != null
                ? Decimals.raw(proposal.value())
                : isWithheld() ? NO_SETPOINT : Decimals.raw(requireNonNull(value));
    }

    /** The setpoint that may be put back or resumed from, without its decimal point. Null if there is none. */
    @Nullable
    Integer confirmed() {
        return value == null || state == State.CONVERTING ? null : Decimals.raw(value);
    }

    boolean isStored() {
        return proposal != null && proposal.store();
    }

    /** The setpoint that the controller was last known to have. */
    public @Nullable BigDecimal value() {
        return value;
    }

    /** Rises whenever an image would show this setpoint or its rejection otherwise. */
    public int revision() {
        return revision;
    }

    public boolean wasNeverRead() {
        return shownAs == null;
    }

    public boolean isWithheld() {
        return state == State.WITHHELD || state == State.CONVERTING;
    }

    /** Whether the rejection flag, if up, is about a real setpoint. */
    public boolean isSent() {
        return state == State.SENT;
    }

    /** Whether the firmware has seen this setpoint, and has no earlier one left to act on. */
    public boolean isSettled(ReplyClock clock) {
        return asRead || (changedAt != null && clock.isSettled(changedAt));
    }

    /** The setpoint is another, or a new limit may make the controller judge it otherwise. */
    public void noteChange() {
        asRead = false;
        changedAt = null;
    }

    public void withhold() {
        if (!isWithheld()) {
            noteChange();
            state = State.WITHHELD;
        }
    }

    public void withholdForNewUnit() {
        withhold();
        state = State.CONVERTING;
    }

    /** The rejection flag is up, but not because of this setpoint. */
    public void doubtRejection() {
        if (state == State.SENT) {
            withhold();
            sendAgain();
        }
    }

    /** The last known value has lost its meaning, as after a change of unit. */
    public void forget() {
        withhold();
        value = null;
        shownAs = null;
    }

    void follow(boolean rejected, ReplyClock clock) {
        ReplyClock.Mark since = changedAt == null ? clock.mark() : changedAt;
        changedAt = since;
        if (state == State.RETURNED) {
            // The controller can hardly reject what it has itself shown, but it may reject a stated setpoint.
            if ((rejected && !wasNeverRead()) ? clock.isOverdue(since) : clock.isSettled(since)) {
                state = State.SENT;
                revision++;
            }
        }
    }

    /** Whether this reading is what the channel would show if the value still held. */
    public boolean isShownAs(BigDecimal reading) {
        return shownAs != null
                ? reading.scale() == shownAs.scale() && reading.compareTo(shownAs) == 0
                : value != null && Decimals.isNear(reading, value);
    }

    /** Whether the channel may show this other value just as it shows the present one. */
    public boolean mayBeShownAlike(BigDecimal other) {
        return shownAs == null || Decimals.isNear(shownAs, other);
    }

    /** Throws a {@link Refusal} if the channel is known to have too few decimal places for this value. */
    public void requireFitsChannel(BigDecimal other) {
        if (shownAs != null) {
            Decimals.fit(Parameter.SETPOINT, other, shownAs.scale());
        }
    }

    /** Follows a reading. Throws a {@link Refusal} if that does not fit the image. */
    public void adopt(BigDecimal reading, int places) {
        if (proposal != null) {
            return;
        }
        if (!isShownAs(reading) || requireNonNull(value).scale() != places) {
            value = Decimals.fit(Parameter.SETPOINT, reading, places);
            noteChange();
            revision++;
        }
        revision += shownAs == null ? 1 : 0;
        shownAs = reading;
        sendAgain();
    }

    private void sendAgain() {
        if (isWithheld()) {
            state = State.RETURNED;
            noteChange();
        }
    }

    public boolean hasProposal() {
        return proposal != null;
    }

    /** Sends another setpoint, until it is accepted or withdrawn. */
    public void propose(BigDecimal proposed, boolean store) {
        proposal = new Proposal(proposed, store);
    }

    public void accept(@Nullable BigDecimal reading) {
        value = requireNonNull(proposal).value();
        shownAs = reading;
        proposal = null;
        revision++;
        sendAgain();
    }

    public void withdraw() {
        proposal = null;
        noteChange();
    }
}
