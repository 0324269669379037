// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Reason;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A producer's minSetpoint and maxSetpoint. Null sets no bound. */
public record SetpointRange(
        @Nullable BigDecimal least, @Nullable BigDecimal most) {
    public static final SetpointRange ANY = new SetpointRange(null, null);

    /** Throws a {@link Refusal} if the setpoint is beyond the range. */
    public void require(String name, BigDecimal setpoint) {
        requireAtLeast(name, setpoint);
        requireAtMost(name, setpoint);
    }

    void requireAtLeast(String name, BigDecimal value) {
        if (least != null && value.compareTo(least) < 0) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE, name + "=" + value + " is below this endpoint's minSetpoint=" + least);
        }
    }

    void requireAtMost(String name, BigDecimal value) {
        if (most != null && value.compareTo(most) > 0) {
            throw new Refusal(
                    Reason.OUT_OF_RANGE, name + "=" + value + " is above this endpoint's maxSetpoint=" + most);
        }
    }
}
