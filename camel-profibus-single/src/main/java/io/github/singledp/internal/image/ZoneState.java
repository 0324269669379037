// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import io.github.singledp.Zone;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of one zone, split into what is news at once and what is measured. */
public record ZoneState(Status status, Map<Measurement, BigDecimal> measured) {
    /** What is not known is null, or missing from {@code switches}. */
    public record Status(
            @Nullable BigDecimal setpoint,
            Map<Switch, Boolean> switches,
            @Nullable Boolean setpointRejected,
            @Nullable Boolean remote,
            @Nullable Boolean ramping,
            @Nullable List<String> alarms,
            int undefinedAlarmBits) {}

    public static ZoneState fromImage(Model model, ZoneInputs inputs, Scales scales, @Nullable BigDecimal setpoint) {
        Map<Switch, Boolean> switches = new EnumMap<>(Switch.class);
        model.switches().forEach(which -> switches.put(which, inputs.is(which)));
        Map<Measurement, BigDecimal> measured = new EnumMap<>(Measurement.class);
        inputs.raw().forEach((measurement, raw) -> {
            Integer places = scales.placesOf(measurement);
            if (places != null && Measurement.isReading(raw)) {
                measured.put(measurement, BigDecimal.valueOf(raw, places));
            }
        });
        return new ZoneState(
                new Status(
                        setpoint,
                        switches,
                        inputs.setpointRejected(),
                        inputs.remote(),
                        inputs.ramping(),
                        inputs.alarms(),
                        inputs.undefinedAlarmBits()),
                measured);
    }

    /** The value of the parameter or switch of this name, if the image holds it. */
    public @Nullable Object valueOf(String name) {
        if (name.equals(Parameter.SETPOINT)) {
            return status.setpoint();
        }
        return Stream.concat(status.switches().entrySet().stream(), measured.entrySet().stream())
                .filter(entry -> entry.getKey().toString().equals(name))
                .<Object>map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    Zone toZone(int number, @Nullable Map<String, BigDecimal> parameters) {
        Map<Switch, Boolean> switches = status.switches();
        return new Zone(
                number,
                measured.get(Measurement.TEMPERATURE),
                status.setpoint(),
                status.setpointRejected(),
                switches.get(Switch.ON),
                status.remote(),
                switches.get(Switch.SECOND_SETPOINT),
                switches.get(Switch.AUTOTUNING),
                switches.get(Switch.COOL_DOWN),
                switches.get(Switch.EVACUATING),
                switches.get(Switch.EXTERNAL_SENSOR),
                switches.get(Switch.LEAK_STOP),
                status.ramping(),
                measured.get(Measurement.RETURN_TEMPERATURE),
                measured.get(Measurement.FILM_TEMPERATURE),
                measured.get(Measurement.FLOW),
                measured.get(Measurement.PRESSURE),
                measured.get(Measurement.POWER),
                measured.get(Measurement.OUTPUT),
                status.alarms(),
                status.undefinedAlarmBits() == 0 ? null : status.undefinedAlarmBits(),
                parameters);
    }
}
