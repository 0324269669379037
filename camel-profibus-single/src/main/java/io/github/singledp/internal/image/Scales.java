package io.github.singledp.internal.image;

import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.ZoneInputs;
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

    /**
     * Whether the image's temperature, in this scale, can be the one that the parameter channel gave. The two are
     * read at different moments, so they disagree only by a factor as large as that of another unit or resolution. A
     * broken sensor cannot be compared, and counts as agreeing.
     */
    public boolean agree(ZoneInputs status, @Nullable BigDecimal reading) {
        Integer raw = status.raw().get(Measurement.TEMPERATURE);
        if (raw == null
                || reading == null
                || !Measurement.isReading(raw)
                || !Measurement.isReading(reading.unscaledValue().intValue())) {
            return true;
        }
        double shown = degrees(raw).doubleValue();
        double read = reading.doubleValue();
        return Math.abs(shown - read) <= Math.max(1, Math.min(Math.abs(shown), Math.abs(read)) / 2);
    }

    public BigDecimal degrees(int raw) {
        return BigDecimal.valueOf(raw, temperature);
    }
}
