package io.github.singledp.internal.model;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One zone's part of the outputs. Numbers are without their decimal point.
 *
 * @param store whether a changed setpoint goes to the EEPROM, where the model leaves the choice
 * @param externalTemperature the actual value to control on, or null for the sensor
 */
public record ZoneOutputs(
        int setpoint,
        Set<Switch> active,
        boolean store,
        boolean clearErrors,
        @Nullable Integer externalTemperature) {}
