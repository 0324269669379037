// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Reason;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** What a checked command asks of one zone. */
public sealed interface Operation {
    String EXTERNAL_TEMPERATURE = "externalTemperature";

    /** Whether it is the one command that an offline controller may still take. */
    default boolean switchesOff() {
        return this instanceof SetSwitch set && set.which() == Switch.ON && !set.active();
    }

    /** Reads a parameter, or if that is null, the switch of this name from the image. */
    record Read(String name, @Nullable Parameter parameter) implements Operation {}

    record Write(Parameter parameter, BigDecimal value, boolean persist) implements Operation {}

    /** {@code range} bounds the setpoint that the switch selects. */
    record SetSwitch(Switch which, boolean active, boolean persist, SetpointRange range) implements Operation {
        public SetSwitch(Switch which, boolean active, boolean persist) {
            this(which, active, persist, SetpointRange.ANY);
        }

        /** The name of the setpoint that must be checked against the range, or null if none. */
        public @Nullable String boundedSetpoint() {
            return range.equals(SetpointRange.ANY) ? null : active ? Parameter.SECOND_SETPOINT : Parameter.SETPOINT;
        }
    }

    /** Null gives control back to the sensor. */
    record SetExternalTemperature(@Nullable BigDecimal value) implements Operation {}

    record ClearErrors() implements Operation {}

    /** A well-formed write that the endpoint forbids. It fails when its turn comes. */
    record Forbidden(Operation operation, Reason reason, String message) implements Operation {}
}
