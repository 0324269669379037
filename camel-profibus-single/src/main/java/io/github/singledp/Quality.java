// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** Whether an image holds values. */
public enum Quality {
    GOOD,
    OFFLINE;

    /** The name in JSON and headers. */
    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
