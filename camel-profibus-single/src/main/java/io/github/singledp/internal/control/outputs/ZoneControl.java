// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.outputs;

import static java.util.Objects.requireNonNull;

import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the outputs tell one zone: the state that the controller has confirmed, plus at most one pending write. The
 * confirmed state changes only when a write is accepted, or to follow what the controller did by itself.
 */
public final class ZoneControl {

    private final int number;
    private final ReplyClock clock;

    private Setpoint setpoint;
    private Set<Switch> switches;
    private @Nullable Integer externalTemperature;
    private @Nullable UnaryOperator<ZoneOutputs> pending;

    private ReplyClock.Mark changedAt;

    private @Nullable ZoneInputs status;

    /** Whether any status has shown an evacuation, from the one that was last followed up to the newest. */
    private boolean evacuated;

    /** Whether the setpoint counts as known only because the controller obeys the outputs, or last did. */
    private boolean obeyedSetpoint;

    public ZoneControl(Observation.Zone start, ReplyClock clock) {
        this.number = start.number();
        this.clock = clock;
        this.setpoint = start.setpoint();
        this.switches = start.switches();
        this.obeyedSetpoint = setpoint.known() && setpoint.shownAs() == null;
        this.changedAt = clock.mark();
    }

    public int number() {
        return number;
    }

    public Setpoint setpoint() {
        return setpoint;
    }

    /** The setpoint for images. It is unknown while the controller rejects the outputs and it cannot be read anew. */
    public Setpoint setpointToPublish() {
        boolean isFollowed = status().obeys() || !status().remote() || isSettled();
        return isFollowed ? setpoint : setpoint.withKnown(false);
    }

    /** The newest inputs. */
    public ZoneInputs status() {
        return requireNonNull(status);
    }

    public ZoneOutputs outputs() {
        ZoneOutputs confirmed = new ZoneOutputs(setpoint.raw(), switches, false, false, externalTemperature);
        return pending == null ? confirmed : pending.apply(confirmed);
    }

    /** Sends the outputs with this change, until it is accepted or aborted. */
    public void propose(UnaryOperator<ZoneOutputs> change) {
        pending = change;
    }

    /** Makes the pending write part of the confirmed state. */
    public void accept() {
        ZoneOutputs accepted = outputs();
        pending = null;
        setpoint = accepted.setpoint() == setpoint.raw() ? setpoint : new Setpoint(accepted.setpoint(), null, true);
        externalTemperature = accepted.externalTemperature();
        setSwitches(accepted.active());
    }

    /** Drops the on bit for good, beside any pending write. "Cool down and off" would outrank that. */
    public void switchOff() {
        setSwitches(Switch.those(switches, which -> which != Switch.ON && which != Switch.COOL_DOWN));
        unsettle();
    }

    /** Goes back to the confirmed state. */
    public void abort() {
        if (pending != null) {
            pending = null;
            unsettle();
        }
    }

    /** Goes on with the pending write, although the controller has yet to act on it. */
    public void keepUnconfirmed() {
        if (pending != null) {
            accept();
            unsettle();
        }
    }

    /** Whether the controller has acted on the confirmed state, and has no earlier outputs left to act on. */
    public boolean isSettled() {
        return pending == null && clock.isSettled(changedAt);
    }

    /** When the outputs last changed in a way that the controller has not confirmed. */
    public ReplyClock.Mark changedAt() {
        return changedAt;
    }

    /** The controller needs time to judge the outputs anew, as after a change of its limits. */
    public void unsettle() {
        changedAt = clock.mark();
    }

    /** Returns whether a confirmed one was in the outputs. */
    public boolean endExternalTemperature() {
        if (externalTemperature == null) {
            return false;
        }
        externalTemperature = null;
        unsettle();
        return true;
    }

    /** The controller may have another setpoint by now, or another unit. */
    public void doubtSetpoint() {
        setpoint = Setpoint.unknown(setpoint.raw());
        obeyedSetpoint = false;
    }

    /** Whether a reading of the setpoint tells what the controller goes on with. */
    public boolean canAdopt() {
        return isSettled() || (pending == null && !status().remote());
    }

    /** Follows a reading of the setpoint. Throws a {@link Refusal} if that does not fit the image. */
    public void adopt(BigDecimal reading, int places) {
        Setpoint read = setpoint.after(reading, places);
        if (read.raw() != setpoint.raw()) {
            unsettle();
        }
        setpoint = read;
    }

    void show(ZoneInputs inputs) {
        status = inputs;
        evacuated |= inputs.is(Switch.EVACUATING);
    }

    /**
     * To be called with each reply. In local mode the operator rules. In remote mode, what the controller has ended is
     * dropped from the outputs and nothing is raised, so heating never restarts unasked.
     */
    public void follow() {
        ZoneInputs shown = status();
        if (shown.remote() && obeyedSetpoint != shown.obeys() && isSettled()) {
            obeyedSetpoint = shown.obeys();
            setpoint = setpoint.withKnown(obeyedSetpoint);
        }
        if (!shown.remote()) {
            if (setpoint.shownAs() == null && !isSettled()) {
                // Nobody has read it, and the controller may have been ignoring the outputs all along.
                doubtSetpoint();
            }
            // Raising the bit of an evacuation would start another.
            setSwitches(Switch.those(shown.active(), which -> which != Switch.EVACUATING || switches.contains(which)));
            externalTemperature = null;
        } else if (!shown.active().containsAll(switches) || evacuated) {
            setSwitches(Switch.those(switches, which -> !hasEnded(which)));
        }
        evacuated = shown.is(Switch.EVACUATING);
    }

    /**
     * The status may still say "on" for a moment after a cool-down or an evacuation. And a switch that starts nothing
     * is given time, since the status may be the late effect of a write that was taken back.
     */
    private boolean hasEnded(Switch which) {
        ZoneInputs shown = status();
        boolean isOff = !shown.is(Switch.ON) || (evacuated && !shown.is(Switch.EVACUATING));
        return switch (which) {
            case ON -> isOff || (switches.contains(Switch.COOL_DOWN) && hasEnded(Switch.COOL_DOWN));
            case AUTOTUNING, EVACUATING -> !shown.is(which);
            case COOL_DOWN -> !shown.is(which) && (isOff || isSettled());
            case SECOND_SETPOINT, LEAK_STOP, EXTERNAL_SENSOR -> !shown.is(which) && isSettled();
        };
    }

    /**
     * Corrects first outputs that were sent without a look at the status. The first reply shows the state before them,
     * or what an empty output buffer did, so it is followed only towards less heat. Returns whether anything differed.
     */
    boolean correct() {
        ZoneInputs shown = status();
        Set<Switch> before = switches;
        setSwitches(Switch.those(EnumSet.allOf(Switch.class), which -> switch (which) {
            case ON, AUTOTUNING, EVACUATING -> before.contains(which) && shown.is(which);
            case COOL_DOWN -> shown.is(which);
            case SECOND_SETPOINT -> before.contains(which) || shown.is(which);
            case LEAK_STOP, EXTERNAL_SENSOR -> before.contains(which);
        }));
        return shown.remote() && !before.equals(shown.active());
    }

    /** The controller must see a one-shot bit low before it can fire again. */
    private void setSwitches(Set<Switch> next) {
        if (switches.stream().anyMatch(which -> which.isOneShot() && !next.contains(which))) {
            unsettle();
        }
        switches = next;
    }

    Observation.Zone observe() {
        return new Observation.Zone(number, setpoint, switches, status == null || status.mayStop());
    }
}
