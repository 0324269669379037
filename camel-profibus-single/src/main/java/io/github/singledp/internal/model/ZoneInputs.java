package io.github.singledp.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One zone's part of the inputs.
 *
 * @param raw the measurements without their decimal point; one whose sensor is broken is missing
 * @param ramping null if the model does not report it
 */
public record ZoneInputs(
        Map<Measurement, Integer> raw,
        Set<Switch> active,
        boolean remote,
        boolean setpointRejected,
        @Nullable Boolean ramping,
        List<String> alarms,
        int undefinedAlarmBits) {
    public static final String SENSOR_BREAK = "sensorBreak";
    public static final String SYSTEM_ERROR = "systemError";
    public static final String AUTOTUNE_ERROR = "autotuneError";

    public boolean is(Switch which) {
        return active.contains(which);
    }

    public boolean hasSensorBreak() {
        return alarms.contains(SENSOR_BREAK);
    }

    public ZoneInputs withoutRejection() {
        return new ZoneInputs(raw, active, remote, false, ramping, alarms, undefinedAlarmBits);
    }

    public ZoneInputs withRaw(Map<Measurement, Integer> values) {
        return new ZoneInputs(values, active, remote, setpointRejected, ramping, alarms, undefinedAlarmBits);
    }
}
