// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import io.github.singledp.camel.SingleDpConfiguration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The units of a zone's numbers. No manual says what a controller's code for a unit means, so the user has to state them. */
public final class Units {
    private Units() {}

    /** By the field of a zone. What is not known, or on which the endpoints of a controller disagree, is left out. */
    public static Map<String, String> of(List<SingleDpConfiguration> endpoints) {
        Map<String, String> units = new HashMap<>(Map.of("output", "%"));
        agreed(
                        endpoints,
                        options -> options.getTemperatureUnit() == null
                                ? null
                                : "°"
                                        + options.getTemperatureUnit()
                                                .replace("°", "")
                                                .toUpperCase(Locale.ROOT))
                .ifPresent(unit -> List.of("temperature", "setpoint", "returnTemperature", "filmTemperature")
                        .forEach(field -> units.put(field, unit)));
        agreed(endpoints, SingleDpConfiguration::getFlowUnit).ifPresent(unit -> units.put("flow", unit));
        agreed(endpoints, SingleDpConfiguration::getPressureUnit).ifPresent(unit -> units.put("pressure", unit));
        agreed(endpoints, SingleDpConfiguration::getPowerUnit).ifPresent(unit -> units.put("power", unit));
        return units;
    }

    private static Optional<String> agreed(
            List<SingleDpConfiguration> endpoints, Function<SingleDpConfiguration, @Nullable String> option) {
        List<String> stated = endpoints.stream()
                .map(option)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return stated.size() == 1 ? Optional.of(stated.get(0)) : Optional.empty();
    }
}
