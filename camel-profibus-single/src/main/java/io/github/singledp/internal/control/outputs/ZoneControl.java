package io.github.singledp.internal.control.outputs;

import static java.util.Objects.requireNonNull;

import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.context.ReplyClock;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import io.github.singledp.internal.model.ZoneOutputs;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the outputs tell one zone. It changes only on a command, or to follow what the controller did by itself. */
public final class ZoneControl {
    public final int number;
    public boolean clearErrors;

    private final boolean present;
    private final Set<Switch> active = EnumSet.noneOf(Switch.class);
    /** The active switches that the controller has shown, so that their end is its own doing. */
    private final Set<Switch> seen = EnumSet.noneOf(Switch.class);

    private final Map<Switch, ReplyClock.Mark> lastHigh = new EnumMap<>(Switch.class);

    private BigDecimal setpoint;
    /** How the parameter channel shows that setpoint, which may be in coarser steps. */
    private @Nullable BigDecimal shownAs;

    private @Nullable BigDecimal proposal;
    private boolean storeProposal;
    private @Nullable Integer externalTemperature;
    private long externalUntil;

    /** The setpoint has the image's decimal places. */
    public ZoneControl(int number, BigDecimal setpoint, BigDecimal shownAs, Set<Switch> switches) {
        this(number, setpoint, true);
        this.shownAs = shownAs;
        mirror(switches);
    }

    private ZoneControl(int number, BigDecimal setpoint, boolean present) {
        this.number = number;
        this.setpoint = setpoint;
        this.present = present;
    }

    /** A zone of the module that the controller lacks. It is kept off. */
    public static ZoneControl absent(int number) {
        return new ZoneControl(number, BigDecimal.ZERO, false);
    }

    public boolean isPresent() {
        return present;
    }

    public ZoneOutputs outputs() {
        int raw = Decimals.raw(proposal != null ? proposal : setpoint);
        return new ZoneOutputs(raw, active, proposal != null && storeProposal, clearErrors, externalTemperature);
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

    /** To be called with each reply. */
    public void noteOneShots(ReplyClock clock) {
        for (Switch which : active) {
            if (which.isOneShot()) {
                lastHigh.put(which, clock.mark());
            }
        }
    }

    public Optional<ReplyClock.Mark> lastHigh(Switch which) {
        return Optional.ofNullable(lastHigh.get(which));
    }

    /** Takes over the controller's switches. An evacuation is left out, since raising its bit would start another. */
    void mirror(Set<Switch> shown) {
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
     * In local mode the operator rules. In remote mode, what the controller ends by itself is dropped from the outputs
     * and nothing is raised, so heating never restarts unasked.
     */
    public void follow(ZoneInputs status) {
        if (!status.remote()) {
            mirror(status.active());
            externalTemperature = null;
        } else if (!seen.equals(status.active())) {
            seen.removeAll(status.active());
            active.removeAll(seen);
            if (seen.stream().anyMatch(Switch::endsSwitchedOff)) {
                active.remove(Switch.ON);
            }
            seen.clear();
            status.active().stream()
                    .filter(which -> active.contains(which) || which == Switch.EVACUATING)
                    .forEach(seen::add);
        }
    }

    /** The setpoint that the controller is known to have. */
    public BigDecimal setpoint() {
        return setpoint;
    }

    public boolean isShownAs(BigDecimal reading) {
        return shownAs == null
                ? Decimals.isNear(reading, setpoint)
                : reading.compareTo(shownAs) == 0 && reading.scale() == shownAs.scale();
    }

    /** Follows a reading of the setpoint. Returns whether that changed it. */
    public boolean adopt(BigDecimal reading, int places) {
        if (proposal != null || isShownAs(reading)) {
            return false;
        }
        setpoint = Decimals.fit(Parameter.SETPOINT, reading, places);
        shownAs = reading;
        return true;
    }

    public boolean hasProposal() {
        return proposal != null;
    }

    /** Sends another setpoint, until it is accepted or withdrawn. */
    public void propose(BigDecimal value, boolean store) {
        proposal = value;
        storeProposal = store;
    }

    public void accept(@Nullable BigDecimal reading) {
        setpoint = requireNonNull(proposal);
        shownAs = reading;
        proposal = null;
    }

    public void withdraw() {
        proposal = null;
    }

    public void setExternalTemperature(@Nullable Integer raw, long until) {
        externalTemperature = raw;
        externalUntil = until;
    }

    /** Returns whether there was a value to drop. */
    public boolean dropStaleExternalTemperature(long now) {
        boolean stale = externalTemperature != null && now >= externalUntil;
        externalTemperature = stale ? null : externalTemperature;
        return stale;
    }
}
