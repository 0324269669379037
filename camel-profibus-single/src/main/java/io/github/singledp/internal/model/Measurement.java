// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

/** A measured value of the image. {@link #toString} gives the name of its field, and of its parameter. */
public enum Measurement {
    TEMPERATURE("temperature"),
    RETURN_TEMPERATURE("returnTemperature"),
    FILM_TEMPERATURE("filmTemperature"),
    FLOW("flow"),
    PRESSURE("pressure"),
    POWER("power"),
    OUTPUT("output");

    private final String fieldName;

    Measurement(String fieldName) {
        this.fieldName = fieldName;
    }

    public boolean isTemperature() {
        return this == TEMPERATURE || this == RETURN_TEMPERATURE || this == FILM_TEMPERATURE;
    }

    /** The ends of the 16-bit range are no measurements. */
    public static boolean isReading(int raw) {
        return raw != Short.MAX_VALUE && raw != Short.MIN_VALUE;
    }

    @Override
    public String toString() {
        return fieldName;
    }

    /** Whether a value has moved so far at once that its unit or resolution may have changed. */
    public static boolean isJump(int from, int to) {
        return 10 * Math.abs(to - from) > Math.abs(from);
    }
}
