// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import io.github.singledp.internal.model.Measurement;
import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The decimal places of the image's values. A measurement without any is not fitted, and is left out. */
public record Scales(int temperature, Map<Measurement, Integer> others) {
    public Scales {
        others = Map.copyOf(others);
    }

    public @Nullable Integer placesOf(Measurement measurement) {
        if (measurement.isTemperature()) {
            return temperature;
        }
        return measurement == Measurement.OUTPUT ? Integer.valueOf(0) : others.get(measurement);
    }

    public BigDecimal degrees(int raw) {
        return BigDecimal.valueOf(raw, temperature);
    }
}
