// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.takeover;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns parameter readings, and the initial options where those fail, into outputs that change nothing. */
final class Adoption {

    private static final int FULL_COOLING = -100;

    private final Context context;
    private final Readings readings;
    private final InitialState initial;

    final Scales scales;
    final Observation state;

    /** Throws a {@link Refusal} if a setpoint or its scale is unknown. */
    Adoption(Context context, Readings readings, int zones) {
        this.context = context;
        this.readings = readings;
        this.initial = context.memory().initial();
        List<Integer> present = IntStream.rangeClosed(1, zones)
                .filter(zone -> zone <= context.settings().zones() || !readings.lacksZone(zone))
                .boxed()
                .toList();
        present.forEach(this::requireSetpoint);
        this.scales = context.settings().scales(readings);
        this.state = new Observation(
                context.memory().layout(),
                Certainty.READ,
                present.stream().map(this::zone).toList());
    }

    private void requireSetpoint(int zone) {
        if (readings.get(zone, Parameter.SETPOINT) == null && initial.setpoint() == null) {
            Refusal refusal = readings.refusal(zone, Parameter.SETPOINT);
            String cause = refusal == null ? "the GSD file has no parameter module" : refusal.getMessage();
            throw unknown(
                    "the setpoint of zone %s cannot be read (%s); check model and zones".formatted(zone, cause),
                    "initialSetpoint");
        }
    }

    private Observation.Zone zone(int zone) {
        BigDecimal reading = readings.get(zone, Parameter.SETPOINT);
        Setpoint setpoint = reading != null
                ? context.knowledge().setpoint(zone, reading, scales.temperature())
                : Setpoint.unknown(Setpoint.read(requireNonNull(initial.setpoint()), scales.temperature())
                        .raw());
        Set<Switch> switches =
                Switch.those(context.model().switches(), which -> Boolean.TRUE.equals(state(zone, which)));
        // A zone that may be on its second setpoint must not be switched on again without it.
        boolean inDoubt =
                context.knowledge().mayStop(zone) || mayCoolDown(zone) || state(zone, Switch.SECOND_SETPOINT) == null;
        return new Observation.Zone(zone, setpoint, switches, inDoubt);
    }

    private @Nullable Boolean state(int zone, Switch which) {
        Boolean read = readings.state(zone, which);
        return read != null
                ? read
                : which == Switch.ON ? initial.on() : which == Switch.SECOND_SETPOINT ? initial.secondSetpoint() : null;
    }

    private boolean mayCoolDown(int zone) {
        BigDecimal output = readings.get(zone, Measurement.OUTPUT);
        return Boolean.TRUE.equals(state(zone, Switch.ON)) && output != null && output.intValue() <= FULL_COOLING;
    }

    /** Why the state cannot be sent without a look at the status bits, or null if it can. */
    @Nullable
    Refusal needsStatus() {
        String untold = "the station refuses Rd_Inp, and its parameters do not tell %s; use module=parameter";
        for (Observation.Zone each : state.zones()) {
            int zone = each.number();
            if (state(zone, Switch.ON) == null) {
                return unknown(untold.formatted("whether zone " + zone + " is on"), "initialOn");
            }
            if (state(zone, Switch.SECOND_SETPOINT) == null) {
                return unknown(
                        untold.formatted("which setpoint zone " + zone + " follows, as both are equal or a ramp runs"),
                        "initialSecondSetpoint");
            }
            if (mayCoolDown(zone) && initial.on() == null) {
                return unknown(
                        "the station refuses Rd_Inp and cools at full output, which may be a cool-down; wait for its end",
                        "initialOn");
            }
        }
        return null;
    }

    /** The switches that this status, by zone, shows otherwise than the parameters did. */
    Set<Switch> contradictedBy(List<ZoneInputs> status) {
        return Switch.those(
                context.model().switches(),
                which -> !which.isOneShot()
                        && !state.all(zone -> {
                            ZoneInputs shown = status.get(zone.number() - 1);
                            Boolean read = readings.state(zone.number(), which);
                            // The manuals do not say which of the two counts a unit as on while it is on its way off.
                            return read == null
                                    || read == shown.is(which)
                                    || (which == Switch.ON && shown.isOnItsWayOff());
                        }));
    }

    private static Refusal unknown(String problem, String option) {
        return new Refusal(Reason.NOT_POSSIBLE, problem + ", or state " + option + " and start the route anew");
    }
}
