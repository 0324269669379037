package io.github.singledp.internal.control.outputs;

import static java.util.Objects.requireNonNull;

import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the outputs tell one zone. It changes only on a command, or to follow what the controller did by itself. */
public final class ZoneControl {
    /** An SSC's actual value from the bus, without its decimal point, and the time at which it goes stale. */
    public record ExternalTemperature(int raw, long until) {}

    private final int number;
    private final SetpointControl setpoint;
    private final Set<Switch> active = EnumSet.noneOf(Switch.class);
    /** The active switches that the controller has shown, so that their end is its own doing. */
    private final Set<Switch> seen = EnumSet.noneOf(Switch.class);

    private final Map<Switch, ReplyClock.Mark> lastHigh = new EnumMap<>(Switch.class);
    private @Nullable ZoneInputs status;
    private @Nullable ExternalTemperature externalTemperature;
    private boolean clearErrors;
    /** While a command switches on, the end of a cool-down does not undo that. */
    private boolean switchingOn;
    /** The switches from before a command whose outputs have had no reply yet, and so may never have arrived. */
    private @Nullable Set<Switch> beforeCommand;

    /** {@code shown} are the switches that the controller has on. */
    public ZoneControl(int number, SetpointControl setpoint, Set<Switch> shown) {
        this.number = number;
        this.setpoint = setpoint;
        mirror(shown);
    }

    /** A zone whose switches are to be set, whatever the controller shows for now. */
    public static ZoneControl setting(int number, SetpointControl setpoint, Set<Switch> switches) {
        ZoneControl zone = new ZoneControl(number, setpoint, Set.of());
        zone.active.addAll(switches);
        return zone;
    }

    public int number() {
        return number;
    }

    public SetpointControl setpoint() {
        return setpoint;
    }

    ZoneOutputs outputs() {
        return new ZoneOutputs(
                setpoint.raw(),
                active,
                setpoint.isStored(),
                clearErrors,
                externalTemperature == null ? null : externalTemperature.raw());
    }

    ZoneOutputs outputsWithoutOpenWrites() {
        return new ZoneOutputs(
                Objects.requireNonNullElse(setpoint.confirmed(), SetpointControl.NO_SETPOINT),
                beforeCommand == null ? active : beforeCommand,
                false,
                false,
                null);
    }

    public void show(ZoneInputs inputs) {
        status = inputs;
    }

    /** The newest inputs. A rejection of the withheld setpoint is left out. */
    public ZoneInputs status() {
        ZoneInputs inputs = requireNonNull(status);
        return inputs.setpointRejected() && !setpoint.isSent() ? inputs.withoutRejection() : inputs;
    }

    public boolean commands(Switch which) {
        return active.contains(which);
    }

    public void set(Switch which, boolean on) {
        seen.remove(which);
        if (on) {
            active.add(which);
        } else {
            active.remove(which);
        }
    }

    /** Sets a switch for a command, which must call {@link #endCommand} once it has its result. */
    public void command(Switch which, boolean on) {
        boolean neverUndone = !on && (which == Switch.ON || which.isOneShot());
        beforeCommand = neverUndone ? null : Set.copyOf(active);
        if (which == Switch.ON) {
            // "Cool down and off" would outrank both on and off.
            set(Switch.COOL_DOWN, false);
        }
        set(which, on);
        switchingOn = which == Switch.ON && on;
    }

    /** Whether a command has changed this switch in outputs that have had no reply. */
    public boolean isInOpenWrite(Switch which) {
        return beforeCommand != null && beforeCommand.contains(which) != active.contains(which);
    }

    public void endCommand() {
        switchingOn = false;
    }

    /** Takes back {@link #set} for a switch that was on and still is, so that its end is the controller's doing. */
    public void restore(Switch which) {
        active.add(which);
        seen.add(which);
    }

    /** When this one-shot bit was last in the outputs. */
    public Optional<ReplyClock.Mark> lastHigh(Switch which) {
        return Optional.ofNullable(lastHigh.get(which));
    }

    /** Takes over the controller's switches. An evacuation is left out, since raising its bit would start another. */
    private void mirror(Set<Switch> shown) {
        boolean ownEvacuation = active.contains(Switch.EVACUATING);
        active.clear();
        active.addAll(shown);
        if (!ownEvacuation) {
            active.remove(Switch.EVACUATING);
        }
        seen.clear();
        seen.addAll(shown);
    }

    /**
     * To be called with each reply. In local mode the operator rules. In remote mode, what the controller ends by
     * itself is dropped from the outputs and nothing is raised, so heating never restarts unasked.
     */
    public void follow(ReplyClock clock) {
        ZoneInputs inputs = requireNonNull(status);
        beforeCommand = null;
        for (Switch which : active) {
            if (which.isOneShot()) {
                lastHigh.put(which, clock.mark());
            }
        }
        setpoint.follow(inputs.setpointRejected(), clock);
        if (!inputs.remote()) {
            mirror(inputs.active());
            switchingOn = false;
            externalTemperature = null;
        } else if (!seen.equals(inputs.active())) {
            seen.removeAll(inputs.active());
            active.removeAll(seen);
            if (seen.stream().anyMatch(Switch::endsSwitchedOff)) {
                active.remove(Switch.ON);
            }
            if (switchingOn) {
                active.add(Switch.ON);
            }
            seen.clear();
            inputs.active().stream()
                    .filter(which -> active.contains(which) || which == Switch.EVACUATING)
                    .forEach(seen::add);
        }
    }

    public @Nullable ExternalTemperature externalTemperature() {
        return externalTemperature;
    }

    /** Null gives control back to the sensor. */
    public void setExternalTemperature(@Nullable ExternalTemperature value) {
        externalTemperature = value;
    }

    public void setClearErrors(boolean clear) {
        clearErrors = clear;
    }

    /** What the zone would lose if the controller cleared its outputs now. */
    Baseline.Zone baseline() {

        Set<Switch> switches = EnumSet.noneOf(Switch.class);
        switches.addAll(status == null ? active : status.active());
        switches.removeIf(which -> which != Switch.EVACUATING && !active.contains(which));
        return new Baseline.Zone(number, setpoint.confirmed(), switches, status != null && status.remote());
    }
}
