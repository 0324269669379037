// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One control loop. Numbers are exact and in the controller's own unit. What the model or its module does not send
 * is null, and left out of JSON.
 *
 * @param zone counted from 1
 * @param temperature null while the sensor is broken
 * @param setpoint setpoint 1, also while the second one is active
 * @param remote false while the controller is operated by hand and ignores the bus
 * @param output percent; negative while cooling
 * @param undefinedAlarmBits alarm bits that are set although the manual gives them no meaning; null if there are none
 * @param parameters the values that the consumer's {@code parameters} option polls, by name
 * @param name the label from the option {@code zoneNames}, or null
 */
@JsonPropertyOrder({"zone", "name"})
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
public record Zone(
        int zone,
        @Nullable BigDecimal temperature,
        @Nullable BigDecimal setpoint,
        @Nullable Boolean setpointRejected,
        @Nullable Boolean on,
        @Nullable Boolean remote,
        @Nullable Boolean secondSetpoint,
        @Nullable Boolean autotuning,
        @Nullable Boolean coolDown,
        @Nullable Boolean evacuating,
        @Nullable Boolean externalSensor,
        @Nullable Boolean leakStop,
        @Nullable Boolean ramping,
        @Nullable BigDecimal returnTemperature,
        @Nullable BigDecimal filmTemperature,
        @Nullable BigDecimal flow,
        @Nullable BigDecimal pressure,
        @Nullable BigDecimal power,
        @Nullable BigDecimal output,
        @Nullable List<String> alarms,
        @Nullable Integer undefinedAlarmBits,
        @Nullable Map<String, BigDecimal> parameters,
        @Nullable String name) {
    public Zone {
        alarms = alarms == null ? null : List.copyOf(alarms);
        parameters = parameters == null ? null : Collections.unmodifiableMap(new LinkedHashMap<>(parameters));
    }

    /** A zone without a name. */
    public Zone(
            int zone,
            @Nullable BigDecimal temperature,
            @Nullable BigDecimal setpoint,
            @Nullable Boolean setpointRejected,
            @Nullable Boolean on,
            @Nullable Boolean remote,
            @Nullable Boolean secondSetpoint,
            @Nullable Boolean autotuning,
            @Nullable Boolean coolDown,
            @Nullable Boolean evacuating,
            @Nullable Boolean externalSensor,
            @Nullable Boolean leakStop,
            @Nullable Boolean ramping,
            @Nullable BigDecimal returnTemperature,
            @Nullable BigDecimal filmTemperature,
            @Nullable BigDecimal flow,
            @Nullable BigDecimal pressure,
            @Nullable BigDecimal power,
            @Nullable BigDecimal output,
            @Nullable List<String> alarms,
            @Nullable Integer undefinedAlarmBits,
            @Nullable Map<String, BigDecimal> parameters) {
        this(
                zone,
                temperature,
                setpoint,
                setpointRejected,
                on,
                remote,
                secondSetpoint,
                autotuning,
                coolDown,
                evacuating,
                externalSensor,
                leakStop,
                ramping,
                returnTemperature,
                filmTemperature,
                flow,
                pressure,
                power,
                output,
                alarms,
                undefinedAlarmBits,
                parameters,
                null);
    }

    public Zone withName(@Nullable String name) {
        return new Zone(
                zone,
                temperature,
                setpoint,
                setpointRejected,
                on,
                remote,
                secondSetpoint,
                autotuning,
                coolDown,
                evacuating,
                externalSensor,
                leakStop,
                ramping,
                returnTemperature,
                filmTemperature,
                flow,
                pressure,
                power,
                output,
                alarms,
                undefinedAlarmBits,
                parameters,
                name);
    }
}
