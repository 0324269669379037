// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.channel;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The answers to a series of parameter reads. */
public final class Readings {
    private final Model model;
    private final Map<ZoneParameter, BigDecimal> values = new HashMap<>();
    private final Map<ZoneParameter, Refusal> refusals = new HashMap<>();

    public Readings(Model model) {
        this.model = model;
    }

    /** Those of the names that the model has, in each of the zones. */
    public static List<ZoneParameter> inZones(Model model, int zones, List<String> names) {
        return IntStream.rangeClosed(1, zones)
                .boxed()
                .flatMap(zone -> inZone(model, zone, names).stream())
                .toList();
    }

    public static List<ZoneParameter> inZone(Model model, int zone, List<String> names) {
        return names.stream()
                .flatMap(name -> model.parameters().find(name).stream())
                .map(parameter -> new ZoneParameter(zone, parameter))
                .toList();
    }

    /** What tells the switches without the status bits, given setpoint 1. */
    public static List<String> namesForSwitches(Model model) {
        boolean told =
                model.parameters().find(Switch.SECOND_SETPOINT.toString()).isPresent();
        return Stream.concat(
                        told ? Stream.empty() : Stream.of(Parameter.SECOND_SETPOINT, Parameter.ACTIVE_SETPOINT),
                        model.switches().stream().sorted().map(Switch::toString))
                .toList();
    }

    /** What tells the decimal places of the image's values, besides setpoint 1 and the temperature. */
    public static List<String> namesForScales(Model model) {
        return Stream.concat(
                        model.fixedDecimals() == null ? Stream.of(Parameter.TEMPERATURE_UNIT) : Stream.empty(),
                        model.measurements().stream()
                                .filter(measurement ->
                                        measurement != Measurement.TEMPERATURE && measurement != Measurement.OUTPUT)
                                .sorted()
                                .map(Measurement::toString))
                .toList();
    }

    /** Reads them in turn. It fails only if the channel does not work. */
    public CompletableFuture<?> read(ParameterChannel channel, List<ZoneParameter> targets) {
        return Futures.inTurn(
                targets,
                target -> channel.read(target).handle((value, failure) -> {
                    if (failure == null) {
                        put(target, value);
                    } else {
                        refused(target, Refusal.behind(failure));
                    }
                    return true;
                }));
    }

    /** Throws the refusal if it says that the channel does not work. */
    public void refused(ZoneParameter target, Refusal refusal) {
        if (refusal.reason() == Reason.TIMEOUT) {
            throw refusal;
        }
        values.remove(target);
        refusals.put(target, refusal);
    }

    public void put(ZoneParameter target, BigDecimal value) {
        values.put(target, value);
        refusals.remove(target);
    }

    public void clear() {
        values.clear();
    }

    public @Nullable BigDecimal get(int zone, String name) {
        return lookUp(values, zone, name);
    }

    public @Nullable BigDecimal get(int zone, Measurement measurement) {
        return get(zone, measurement.toString());
    }

    public @Nullable Refusal refusal(int zone, String name) {
        return lookUp(refusals, zone, name);
    }

    /** Whether the controller said that it has no such zone. */
    public boolean lacksZone(int zone) {
        return Stream.of(Parameter.SETPOINT, Measurement.TEMPERATURE.toString())
                .map(name -> refusal(zone, name))
                .anyMatch(refusal -> refusal != null && refusal.reason() == Reason.INVALID_COMMAND);
    }

    private <T> @Nullable T lookUp(Map<ZoneParameter, T> map, int zone, String name) {
        return model.parameters()
                .find(name)
                .map(parameter -> map.get(new ZoneParameter(zone, parameter)))
                .orElse(null);
    }

    /** A switch's state as far as the parameters tell it. Only one without a parameter is inferred. */
    public @Nullable Boolean state(int zone, Switch which) {
        BigDecimal value = get(zone, which.toString());
        if (value != null || which != Switch.SECOND_SETPOINT) {
            return value == null ? null : value.signum() != 0;
        }
        return followsSecondSetpoint(zone);
    }

    /** Whether the active setpoint is setpoint 2. Null if it is both or neither, as during a ramp. */
    public @Nullable Boolean followsSecondSetpoint(int zone) {
        BigDecimal active = get(zone, Parameter.ACTIVE_SETPOINT);
        boolean first = same(active, get(zone, Parameter.SETPOINT));
        boolean second = same(active, get(zone, Parameter.SECOND_SETPOINT));
        return first == second ? null : second;
    }

    private static boolean same(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        return one != null && other != null && one.compareTo(other) == 0;
    }
}
