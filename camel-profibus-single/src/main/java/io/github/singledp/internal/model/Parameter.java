// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

/**
 * One entry of a model's parameter table.
 *
 * @param deviceWide whether it exists once, not once per zone
 */
public record Parameter(
        int code, String name, boolean writable, Kind kind, Role role, boolean deviceWide, String description) {
    public static final String SETPOINT = "setpoint1";
    public static final String SECOND_SETPOINT = "setpoint2";
    public static final String ACTIVE_SETPOINT = "activeSetpoint";
    public static final String LOWEST_SETPOINT = "setpointLimitLow";
    public static final String HIGHEST_SETPOINT = "setpointLimitHigh";
    public static final String TEMPERATURE_UNIT = "unit";
    public static final String EVACUATION_TIME = "evacuationTime";
    public static final String RESET_ERRORS = "resetErrors";

    /** What writing it entails. */
    public enum Kind {
        /** It may change the scale of other values, the process image's among them. */
        UNIT,
        /** It bounds the setpoints, and may move them. */
        LIMIT,
        SETTING,
        /** A temperature that the loop will follow. */
        SETPOINT,
        /** It says how the machine runs right now, such as on the second setpoint or at a manual output. */
        MODE,
        /** It tells this controller from all others, so it is never restored from a backup. */
        IDENTITY,
        /** It starts or stops something, so it is never restored from a backup. */
        STATE,
        READING
    }

    /** What its value belongs to. */
    public enum Role {
        /** A recipe holds it. */
        MOULD,
        /** It says what the numbers of a recipe mean, so a recipe records it, and never writes it. */
        UNIT,
        /** It corrects a sensor, and is wrong for any other. */
        CALIBRATION,
        MACHINE
    }

    /** Whether writing it may change what the number in the outputs' setpoint means. */
    public boolean scalesTemperatures() {
        return kind == Kind.UNIT && !name.equals("pressureUnit") && !name.equals("flowUnit");
    }

    public String hexCode() {
        return "0x%02X".formatted(code);
    }
}
