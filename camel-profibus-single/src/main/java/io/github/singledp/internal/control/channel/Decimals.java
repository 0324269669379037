// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.channel;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Exact conversion to the wire's 16-bit numbers. */
public final class Decimals {
    private Decimals() {}

    /** The value with exactly these decimal places. Throws a {@link Refusal} rather than round or wrap. */
    public static BigDecimal fit(String name, BigDecimal value, int places) {
        BigDecimal least = BigDecimal.valueOf(Short.MIN_VALUE, places);
        BigDecimal most = BigDecimal.valueOf(Short.MAX_VALUE, places);
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE,
                    "%s does not fit the 16 bits of %s, which hold %s to %s"
                            .formatted(Refusal.quote(value), name, least, most));
        }
        BigDecimal stripped = value.stripTrailingZeros();
        if (stripped.scale() > places) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE,
                    "%s is too fine for %s, which goes in steps of %s; round it"
                            .formatted(Refusal.quote(value), name, BigDecimal.valueOf(1, places)));
        }
        return stripped.setScale(places, RoundingMode.UNNECESSARY);
    }

    /** The digits of a value that {@link #fit} has returned. */
    public static int raw(BigDecimal fitted) {
        return fitted.unscaledValue().intValueExact();
    }

    /** Whether the reading may be this value, rounded or cut to the reading's steps. */
    public static boolean isNear(BigDecimal reading, BigDecimal value) {
        return reading.subtract(value).abs().compareTo(reading.ulp()) < 0;
    }

    public static BigDecimal of(boolean active) {
        return active ? BigDecimal.ONE : BigDecimal.ZERO;
    }
}
