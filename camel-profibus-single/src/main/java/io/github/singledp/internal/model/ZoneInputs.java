// SPDX-License-Identifier: Apache-2.0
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

    /** Whether the setpoint in the outputs is the controller's. */
    public boolean obeys() {
        return remote && !setpointRejected;
    }

    public boolean isOnItsWayOff() {
        return Switch.anyEndsSwitchedOff(active);
    }

    /** Whether the controller may switch the zone off by itself. */
    public boolean mayStop() {
        return isOnItsWayOff() || !alarms.isEmpty() || undefinedAlarmBits != 0;
    }

    public ZoneInputs withRaw(Map<Measurement, Integer> values) {
        return new ZoneInputs(values, active, remote, setpointRejected, ramping, alarms, undefinedAlarmBits);
    }
}
