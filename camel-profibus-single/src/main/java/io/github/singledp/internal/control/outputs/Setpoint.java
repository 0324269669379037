// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.outputs;

import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * The setpoint 1 in one zone's outputs.
 *
 * @param raw as in the image, without its decimal point
 * @param shownAs how the parameter channel has shown it, which may be in coarser steps; null if it has not been read
 * @param known false while the controller may have another one
 */
public record Setpoint(int raw, @Nullable BigDecimal shownAs, boolean known) {

    /** Throws a {@link Refusal} if the reading does not fit an image with these decimal places. */
    public static Setpoint read(BigDecimal reading, int places) {
        return new Setpoint(Decimals.raw(Decimals.fit(Parameter.SETPOINT, reading, places)), reading, true);
    }

    public static Setpoint unknown(int raw) {
        return new Setpoint(raw, null, false);
    }

    /** What the controller has, given this reading. Tenths that the channel does not show are kept. */
    public Setpoint after(BigDecimal reading, int places) {
        return matches(reading, places) ? new Setpoint(raw, reading, true) : read(reading, places);
    }

    /** Whether this reading can be of this setpoint. A 0 may mean cleared, so it matches only what rounds to 0. */
    public boolean matches(BigDecimal reading, int places) {
        BigDecimal value = BigDecimal.valueOf(raw, places);
        if (shownAs != null) {
            return reading.scale() == shownAs.scale() && reading.compareTo(shownAs) == 0;
        }
        return reading.signum() == 0
                ? value.setScale(reading.scale(), RoundingMode.HALF_UP).signum() == 0
                : Decimals.isNear(reading, value);
    }

    Setpoint withKnown(boolean isKnown) {
        return new Setpoint(raw, shownAs, isKnown);
    }
}
