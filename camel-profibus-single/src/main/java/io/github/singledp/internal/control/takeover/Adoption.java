package io.github.singledp.internal.control.takeover;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns what a takeover has read into outputs that change nothing. What cannot be told throws a {@link Refusal}. */
final class Adoption {
    private static final int FULL_COOLING = -100;

    private final ControllerSettings settings;
    private final Readings readings;
    private final InitialState initial;
    private final List<ZoneControl> lastZones;
    private final Scales scales;
    /** Empty for a zone that the module has and the controller lacks. */
    private final List<Optional<BigDecimal>> setpoints;

    Adoption(ControllerSettings settings, Readings readings, InitialState initial, List<ZoneControl> lastZones) {
        this.settings = settings;
        this.readings = readings;
        this.initial = initial;
        this.lastZones = lastZones;
        this.setpoints = zones().mapToObj(this::setpoint).toList();
        this.scales = readScales();
        setpoints.stream()
                .flatMap(Optional::stream)
                .forEach(value -> Decimals.fit(Parameter.SETPOINT, value, scales.temperature()));
    }

    Scales scales() {
        return scales;
    }

    private IntStream zones() {
        return IntStream.rangeClosed(1, settings.layout().moduleZones());
    }

    private Optional<BigDecimal> setpoint(int zone) {
        BigDecimal read = readings.get(zone, Parameter.SETPOINT);
        Refusal refusal = readings.refusal(zone, Parameter.SETPOINT);
        if (refusal != null && refusal.reason() == Reason.INVALID_COMMAND && zone > settings.zones()) {
            return Optional.empty();
        }
        if (read == null && initial.setpoint() == null) {
            String cause = refusal == null ? "the GSD file has no parameter module" : refusal.getMessage();
            throw unknown(
                    "the setpoint of zone %d cannot be read (%s); check model and zones".formatted(zone, cause),
                    "initialSetpoint");
        }
        return Optional.of(read != null ? read : requireNonNull(initial.setpoint()));
    }

    private Scales readScales() {
        BigDecimal setpoint = readings.get(1, Parameter.SETPOINT);
        Scales stated = settings.scalesWithoutReading();
        if (setpoint == null || settings.model().fixedDecimals() != null) {
            if (stated == null) {
                throw new Refusal(Reason.NOT_POSSIBLE, "the decimal places cannot be read; state decimals");
            }
            return stated;
        }
        if (stated != null && stated.temperature() != setpoint.scale()) {
            throw new Refusal(
                    Reason.NOT_POSSIBLE,
                    "decimals=%d, but the controller shows %d decimal places; leave the option out"
                            .formatted(stated.temperature(), setpoint.scale()));
        }
        Map<Measurement, Integer> others = new EnumMap<>(Measurement.class);
        for (Measurement measurement : settings.model().measurements()) {
            BigDecimal value = readings.get(1, measurement);
            if (value != null) {
                others.put(measurement, value.scale());
            }
        }
        return new Scales(setpoint.scale(), others);
    }

    boolean agreesWith(List<ZoneInputs> status) {
        return zones().allMatch(zone -> {
            ZoneInputs inputs = status.get(zone - 1);
            Boolean on = readings.state(zone, Switch.ON);
            // The manuals do not say which of the two counts a unit as on while it is on its way off.
            return on == null
                    || on == inputs.is(Switch.ON)
                    || inputs.active().stream().anyMatch(Switch::endsSwitchedOff);
        });
    }

    List<ZoneControl> fromStatus(List<ZoneInputs> status) {
        return adopt(zone -> status.get(zone - 1).active());
    }

    /** For a slave that refuses Rd_Inp. */
    List<ZoneControl> fromParameters() {
        return adopt(this::deriveSwitches);
    }

    private Set<Switch> deriveSwitches(int zone) {
        Set<Switch> active = EnumSet.noneOf(Switch.class);
        for (Switch which : settings.model().switches()) {
            Boolean state = readings.state(zone, which);
            if (state == null && which == Switch.ON) {
                state = stated(initial.on(), "whether zone " + zone + " is on", "initialOn");
            } else if (state == null && which == Switch.SECOND_SETPOINT) {
                state = stated(
                        initial.secondSetpoint(),
                        "which setpoint zone " + zone + " follows, as both are equal or a ramp runs",
                        "initialSecondSetpoint");
            }
            if (Boolean.TRUE.equals(state)) {
                active.add(which);
            }
        }
        BigDecimal output = readings.get(zone, Measurement.OUTPUT);
        if (active.contains(Switch.ON) && output != null && output.intValue() <= FULL_COOLING && initial.on() == null) {
            throw unknown(
                    "the station refuses Rd_Inp and cools at full output, which may be a cool-down; wait for its end",
                    "initialOn");
        }
        return active;
    }

    private static boolean stated(@Nullable Boolean state, String question, String option) {
        if (state == null) {
            throw unknown(
                    "the station refuses Rd_Inp, and its parameters do not tell " + question + "; use module=parameter",
                    option);
        }
        return state;
    }

    private static Refusal unknown(String problem, String option) {
        return new Refusal(Reason.NOT_POSSIBLE, problem + ", or state " + option + " and start the route anew");
    }

    private List<ZoneControl> adopt(IntFunction<Set<Switch>> switches) {
        return zones().mapToObj(zone -> setpoints
                        .get(zone - 1)
                        .map(setpoint -> new ZoneControl(zone, finest(zone, setpoint), setpoint, switches.apply(zone)))
                        .orElseGet(() -> ZoneControl.absent(zone)))
                .toList();
    }

    /** An Elotech takes tenths in the image even where its channel shows whole degrees. */
    private BigDecimal finest(int zone, BigDecimal reading) {
        ZoneControl last = lastZones.isEmpty() ? null : lastZones.get(zone - 1);
        boolean unchanged =
                last != null && last.isShownAs(reading) && last.setpoint().scale() == scales.temperature();
        return unchanged
                ? requireNonNull(last).setpoint()
                : Decimals.fit(Parameter.SETPOINT, reading, scales.temperature());
    }
}
