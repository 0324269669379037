// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Why a command failed. */
public enum Reason {
    INVALID_COMMAND,
    UNKNOWN_PARAMETER,
    READ_ONLY,
    OUT_OF_RANGE,
    NOT_REMOTE,
    NOT_POSSIBLE,
    WEAR_LIMIT,
    EXPIRED,
    BUSY,
    OFFLINE,
    TIMEOUT,
    DEVICE_ERROR,
    SKIPPED;

    /** True if nothing changed for certain; false if the outcome is unknown. */
    public boolean changedNothing() {
        return this != TIMEOUT && this != DEVICE_ERROR;
    }

    /** The name in JSON, such as {@code out-of-range}. */
    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
