// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.recovery;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.control.channel.Readings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.control.outputs.Setpoint;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a controller had in a process module, beside what its parameters say now. What is unread counts as unchanged. */
public record Comparison(Model model, Observation before, Readings now) {

    /** One setpoint or switch that is not as it was. A switch is 0 or 1, and null is a value that nothing tells. */
    record Difference(
            Observation.Zone zone,
            String name,
            @Nullable BigDecimal was,
            @Nullable BigDecimal is) {

        boolean isOf(Switch which) {
            return name.equals(which.toString());
        }

        boolean startsHeating() {
            return isOf(Switch.ON) && zone.switches().contains(Switch.ON);
        }

        @Override
        public String toString() {
            return "%s of zone %s was %s and is %s".formatted(name, zone.number(), text(was), text(is));
        }

        private Object text(@Nullable BigDecimal value) {
            return value == null ? "unknown" : name.equals(Parameter.SETPOINT) ? value : value.signum() != 0;
        }
    }

    /** What to read. Running zones come first, since they show a change soonest. */
    List<ZoneParameter> targets() {
        List<ZoneParameter> targets = runningFirst()
                .flatMap(zone -> Readings.inZone(model, zone.number(), namesIn(zone)).stream())
                .collect(Collectors.toCollection(ArrayList::new));
        targets.addAll(2, Readings.inZone(model, targets.get(0).zone(), List.of(Parameter.LOWEST_SETPOINT)));
        return targets;
    }

    private List<String> namesIn(Observation.Zone zone) {
        Set<String> names = new LinkedHashSet<>(List.of(Parameter.SETPOINT, Switch.ON.toString()));
        if (zone.switches().contains(Switch.SECOND_SETPOINT)) {
            names.addAll(List.of(Parameter.SECOND_SETPOINT, Parameter.ACTIVE_SETPOINT));
        }
        names.addAll(Readings.namesForSwitches(model));
        names.remove(Switch.AUTOTUNING.toString());
        return List.copyOf(names);
    }

    private Stream<Observation.Zone> runningFirst() {
        return before.zones().stream()
                .sorted(Comparator.comparing(zone -> !zone.switches().contains(Switch.ON)));
    }

    /**
     * Whether the readings so far would show it if the firmware had changed its state. A setpoint proves nothing where
     * its lower limit is above zero, because the controller would have rejected the zero.
     */
    boolean couldHaveShownAChange() {
        int first = runningFirst().findFirst().orElseThrow().number();
        BigDecimal lowest = now.get(first, Parameter.LOWEST_SETPOINT);
        boolean takesZero = lowest != null && lowest.signum() <= 0;
        return before.certainty() == Certainty.SHOWN
                && now.state(first, Switch.ON) != null
                && ((takesZero && !readsZero())
                        || !before.all(
                                zone -> !Objects.equals(now.state(zone.number(), Switch.ON), !model.zerosSwitchOn())));
    }

    /** Whether a zone that was on has been read as on. */
    boolean runsOn() {
        return before.zones().stream()
                .anyMatch(zone -> zone.switches().contains(Switch.ON)
                        && Objects.equals(now.state(zone.number(), Switch.ON), true));
    }

    /** Where an operator may have acted since we last looked, only the zeros that end a module are our doing. */
    boolean mayBeOurs() {
        return !before.certainty().operatorMayHaveActed() || readsZero();
    }

    private boolean readsZero() {
        return before.all(
                zone -> requireNonNullElse(setpointNow(zone), BigDecimal.ZERO).signum() == 0);
    }

    /** Whether the setpoints have gone to zero, which no alarm, cool-down or evacuation does. */
    boolean isZeroed() {
        return readsZero() && !before.all(zone -> setpointDifference(zone).isEmpty());
    }

    /** In the order of putting back: heating comes last, once all else is as it was. */
    List<Difference> differences() {
        if (before.certainty().operatorMayHaveActed() && !isZeroed()) {
            return List.of();
        }
        return before.zones().stream()
                .flatMap(zone -> Stream.concat(switchDifferences(zone), setpointDifference(zone).stream())
                        .sorted(Comparator.comparing(Difference::startsHeating)))
                .toList();
    }

    /** Describes what the firmware dropped during a loss of the connection. Null if it seems to have kept its state. */
    public @Nullable String dropped() {
        List<Difference> found = differences();
        return isZeroed() || found.stream().anyMatch(each -> each.isOf(Switch.ON)) ? describe(found) : null;
    }

    static String describe(List<?> findings) {
        return findings.stream().limit(4).map(Object::toString).collect(Collectors.joining(", "))
                + (findings.size() > 4 ? ", and " + (findings.size() - 4) + " more" : "");
    }

    private @Nullable BigDecimal setpointNow(Observation.Zone zone) {
        return now.get(zone.number(), Parameter.SETPOINT);
    }

    private int places(BigDecimal reading) {
        return requireNonNullElse(model.fixedDecimals(), reading.scale());
    }

    private Optional<Difference> setpointDifference(Observation.Zone zone) {
        Setpoint was = zone.setpoint();
        return Optional.ofNullable(setpointNow(zone))
                .filter(is -> !isUnchanged(was, is) && (was.known() || is.signum() == 0))
                .map(is -> new Difference(
                        zone, Parameter.SETPOINT, was.known() ? BigDecimal.valueOf(was.raw(), places(is)) : null, is));
    }

    /** A setpoint that we know only from the outputs may be in whole degrees, even if the channel shows tenths. */
    private boolean isUnchanged(Setpoint was, BigDecimal is) {
        return was.matches(is, places(is)) || (model.fixedDecimals() == null && was.matches(is, 0));
    }

    /** No parameter shows a cool-down, and a one-shot is never started again. */
    private Stream<Difference> switchDifferences(Observation.Zone zone) {
        return model.switches().stream()
                .sorted()
                .filter(which -> !which.isOneShot() && !which.endsSwitchedOff())
                .flatMap(which -> {
                    boolean was = zone.switches().contains(which);
                    Boolean is = now.state(zone.number(), which);
                    return differs(zone, which, was, is)
                            ? Stream.of(new Difference(
                                    zone, which.toString(), Decimals.of(was), is == null ? null : Decimals.of(is)))
                            : Stream.empty();
                });
    }

    /**
     * Setpoint 2 is deselected only if the status had shown it off. It counts as lost only if the active setpoint says
     * so, because the R4000's parameter for it may not reflect the control bit. Where equal setpoints or a ramp hide
     * that, it counts as lost when the zone has changed otherwise.
     */
    private boolean differs(Observation.Zone zone, Switch which, boolean was, @Nullable Boolean is) {
        if (which != Switch.SECOND_SETPOINT) {
            return is != null && is != was;
        }
        if (!was) {
            return Objects.equals(is, true) && before.certainty() == Certainty.SHOWN;
        }
        Boolean follows = now.followsSecondSetpoint(zone.number());
        return !Objects.equals(is, true) && (follows == null ? hasChanged(zone) : !follows);
    }

    private boolean hasChanged(Observation.Zone zone) {
        Boolean on = now.state(zone.number(), Switch.ON);
        return setpointDifference(zone).isPresent()
                || (on != null && on != zone.switches().contains(Switch.ON));
    }

    /** Whether the zone may be switched on again. Parameters alone cannot rule out that an evacuation has ended. */
    boolean mayHeat(Observation.Zone zone) {
        return !zone.mayStop() && zone.setpoint().known() && (before.certainty() != Certainty.READ || isZeroed());
    }

    /** Whether putting this back would let the zone heat. */
    boolean heats(Difference difference) {
        Observation.Zone zone = difference.zone();
        return difference.startsHeating()
                || (difference.name().equals(Parameter.SETPOINT)
                        && zone.switches().contains(Switch.ON)
                        && isOnOrUnread(zone));
    }

    /** The outputs that put everything back at once. */
    Observation owed(Knowledge knowledge) {
        boolean onByZeros = model.zerosSwitchOn() && before.all(this::isOnOrUnread);
        return before.map(Certainty.OWED, zone -> {
            BigDecimal reading = setpointNow(zone);
            Setpoint setpoint = zone.setpoint().known() || reading == null
                    ? zone.setpoint()
                    : knowledge.setpoint(zone.number(), reading, places(reading));
            boolean isOn = requireNonNullElse(now.state(zone.number(), Switch.ON), onByZeros);
            boolean heats = mayHeat(zone) || (isOn && !Switch.anyEndsSwitchedOff(zone.switches()));
            return new Observation.Zone(zone.number(), setpoint, zone.switches(), zone.mayStop())
                    .without(which -> which.isOneShot() || which.endsSwitchedOff() || (which == Switch.ON && !heats));
        });
    }

    private boolean isOnOrUnread(Observation.Zone zone) {
        return requireNonNullElse(now.state(zone.number(), Switch.ON), true);
    }
}
