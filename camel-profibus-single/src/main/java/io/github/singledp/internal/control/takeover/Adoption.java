package io.github.singledp.internal.control.takeover;

import static java.util.Objects.requireNonNull;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.outputs.Baseline;
import io.github.singledp.internal.control.outputs.SetpointControl;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.image.Scales;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns what a takeover has read into outputs that change nothing. What cannot be told throws a {@link Refusal}. */
final class Adoption {
    private static final int FULL_COOLING = -100;

    private final ControllerSettings settings;
    private final Layout layout;
    private final Readings readings;
    private final InitialState initial;
    private final @Nullable Zones lastZones;
    private final List<Baseline.Zone> toPutBack;
    private final Scales scales;
    /** By zone, without those that the module has and the controller lacks. */
    private final Map<Integer, BigDecimal> setpoints = new TreeMap<>();

    /** {@code toPutBack} are zones that the controller has cleared, and that only the image can put back. */
    Adoption(Context context, Readings readings, List<Baseline.Zone> toPutBack) {
        this.settings = context.settings();
        this.layout = context.memory().layout();
        this.readings = readings;
        this.initial = context.memory().initial();
        this.lastZones = context.memory().zones();
        this.toPutBack = toPutBack;
        IntStream.rangeClosed(1, layout.moduleZones())
                .filter(zone -> zone <= settings.zones() || !readings.lacksZone(zone))
                .forEach(zone -> setpoints.put(zone, setpoint(zone)));
        this.scales = settings.scales(readings);
        setpoints.values().forEach(value -> Decimals.fit(Parameter.SETPOINT, value, scales.temperature()));
    }

    Scales scales() {
        return scales;
    }

    boolean putsBack() {
        return !toPutBack.isEmpty();
    }

    private BigDecimal setpoint(int zone) {
        BigDecimal read = readings.get(zone, Parameter.SETPOINT);
        if (read == null && initial.setpoint() == null) {
            Refusal refusal = readings.refusal(zone, Parameter.SETPOINT);
            String cause = refusal == null ? "the GSD file has no parameter module" : refusal.getMessage();
            throw unknown(
                    "the setpoint of zone %s cannot be read (%s); check model and zones".formatted(zone, cause),
                    "initialSetpoint");
        }
        return read != null ? read : requireNonNull(initial.setpoint());
    }

    /** In local mode the operator may have switched since the parameters were read. */
    boolean agreesWith(List<ZoneInputs> status) {
        return setpoints.keySet().stream().allMatch(zone -> {
            ZoneInputs inputs = status.get(zone - 1);
            Boolean on = readings.state(zone, Switch.ON);
            // The manuals do not say which of the two counts a unit as on while it is on its way off.
            return on == null
                    || on == inputs.is(Switch.ON)
                    || !inputs.remote()
                    || inputs.active().stream().anyMatch(Switch::endsSwitchedOff);
        });
    }

    /** In local mode the operator rules, so nothing is put back. */
    Zones fromStatus(List<ZoneInputs> status) {
        return adopt(zone -> status.get(zone - 1).active(), status.get(0).remote() ? toPutBack : List.of());
    }

    /** For a slave whose Rd_Inp is of no use. */
    Zones fromParameters() {
        return adopt(this::deriveSwitches, toPutBack);
    }

    /** What the controller has. Where a status contradicts the parameters, a zone does not count as on. */
    Baseline baseline(List<ZoneInputs> status) {
        return adopt(
                        zone -> {
                            Set<Switch> told = toldSwitches(zone);
                            if (!status.isEmpty()) {
                                Set<Switch> shown = status.get(zone - 1).active();
                                told.retainAll(shown);
                                shown.stream()
                                        .filter(which -> which != Switch.ON)
                                        .forEach(told::add);
                            }
                            return told;
                        },
                        toPutBack)
                .baseline();
    }

    private Set<Switch> toldSwitches(int zone) {
        Set<Switch> active = EnumSet.noneOf(Switch.class);
        settings.model().switches().stream()
                .filter(which -> Boolean.TRUE.equals(readings.state(zone, which)))
                .forEach(active::add);
        return active;
    }

    private Set<Switch> deriveSwitches(int zone) {
        Set<Switch> active = toldSwitches(zone);
        if (readings.state(zone, Switch.ON) == null
                && stated(initial.on(), "whether zone " + zone + " is on", "initialOn")) {
            active.add(Switch.ON);
        }
        if (readings.state(zone, Switch.SECOND_SETPOINT) == null
                && stated(
                        initial.secondSetpoint(),
                        "which setpoint zone " + zone + " follows, as both are equal or a ramp runs",
                        "initialSecondSetpoint")) {
            active.add(Switch.SECOND_SETPOINT);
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

    private Zones adopt(IntFunction<Set<Switch>> switches, List<Baseline.Zone> puttingBack) {
        List<ZoneControl> zones = new ArrayList<>();
        setpoints.forEach((zone, reading) -> zones.add(puttingBack.stream()
                .filter(cleared -> cleared.number() == zone)
                .findFirst()
                .map(cleared -> cleared.control(scales.temperature()))
                .orElseGet(() -> new ZoneControl(
                        zone, SetpointControl.known(finest(zone, reading), reading), switches.apply(zone)))));
        return new Zones(layout, zones);
    }

    /** An Elotech takes tenths in the image even where its channel shows whole degrees. A zero may be a cleared one. */
    private BigDecimal finest(int zone, BigDecimal reading) {
        return Optional.ofNullable(lastZones)
                .flatMap(last -> last.find(zone))
                .map(ZoneControl::setpoint)
                .filter(last -> reading.signum() != 0 && last.isShownAs(reading))
                .map(SetpointControl::value)
                .filter(last -> last.scale() == scales.temperature())
                .orElseGet(() -> Decimals.fit(Parameter.SETPOINT, reading, scales.temperature()));
    }
}
