// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.channel;

import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The setting that decides where the decimal point of the image's temperatures is. It is only ever compared, as the
 * manuals do not give the codes of the units. What is unread, or has no bearing on the model's image, is null.
 *
 * @param places those of setpoint 1 in the parameter channel
 */
public record Resolution(@Nullable Integer unit, @Nullable Integer places) {
    public static Resolution of(Model model, Readings readings) {
        BigDecimal setpoint = readings.get(1, Parameter.SETPOINT);
        return model.fixedDecimals() != null || setpoint == null
                ? new Resolution(null, null)
                : new Resolution(codeOf(readings.get(1, Parameter.TEMPERATURE_UNIT)), setpoint.scale());
    }

    public boolean hasUnit(@Nullable BigDecimal reading) {
        return Objects.equals(unit, codeOf(reading));
    }

    private static @Nullable Integer codeOf(@Nullable BigDecimal unit) {
        return unit == null ? null : Decimals.raw(unit);
    }
}
