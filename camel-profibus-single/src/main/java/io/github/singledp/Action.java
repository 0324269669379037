// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonValue;

/** Something that a controller does once when asked. */
public enum Action {
    AUTOTUNE("autotune"),
    ABORT_AUTOTUNE("abortAutotune"),
    /** SINGLE: empties the mould. The unit is off afterwards. */
    EVACUATE("evacuate"),
    /** Elotech: clears a zone's system error and autotune error. */
    CLEAR_ERRORS("clearErrors");

    private final String jsonName;

    Action(String jsonName) {
        this.jsonName = jsonName;
    }

    /** The name in JSON. */
    @JsonValue
    @Override
    public String toString() {
        return jsonName;
    }
}
