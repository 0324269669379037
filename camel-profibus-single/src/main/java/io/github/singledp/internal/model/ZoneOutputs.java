// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import java.util.EnumSet;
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
        @Nullable Integer externalTemperature) {

    public boolean is(Switch which) {
        return active.contains(which);
    }

    public ZoneOutputs with(Switch which, boolean on) {
        Set<Switch> next = Switch.those(EnumSet.allOf(Switch.class), each -> each == which ? on : is(each));
        return new ZoneOutputs(setpoint, next, store, clearErrors, externalTemperature);
    }

    public ZoneOutputs withSetpoint(int raw, boolean stored) {
        return new ZoneOutputs(raw, active, stored, clearErrors, externalTemperature);
    }

    public ZoneOutputs withClearErrors() {
        return new ZoneOutputs(setpoint, active, store, true, externalTemperature);
    }

    public ZoneOutputs withExternalTemperature(@Nullable Integer raw) {
        return new ZoneOutputs(setpoint, active, store, clearErrors, raw);
    }
}
