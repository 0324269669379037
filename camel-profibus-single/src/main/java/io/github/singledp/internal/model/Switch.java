// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** A state that the process image both reports and controls. Where a parameter has the same name, it is the same. */
public enum Switch {
    ON("on"),
    SECOND_SETPOINT("secondSetpoint"),
    AUTOTUNING("autotuning"),
    COOL_DOWN("coolDown"),
    EVACUATING("evacuating"),
    EXTERNAL_SENSOR("externalSensor"),
    LEAK_STOP("leakStop");

    private final String fieldName;

    Switch(String fieldName) {
        this.fieldName = fieldName;
    }

    /** Whether its control bit fires on the rising edge. */
    public boolean isOneShot() {
        return this == AUTOTUNING || this == EVACUATING;
    }

    /** Whether the unit is off once it has ended. */
    public boolean endsSwitchedOff() {
        return this == COOL_DOWN || this == EVACUATING;
    }

    public static boolean anyEndsSwitchedOff(Set<Switch> switches) {
        return switches.contains(COOL_DOWN) || switches.contains(EVACUATING);
    }

    public static Set<Switch> those(Set<Switch> switches, Predicate<Switch> condition) {
        Set<Switch> chosen = EnumSet.noneOf(Switch.class);
        switches.stream().filter(condition).forEach(chosen::add);
        return chosen;
    }

    public static Optional<Switch> named(String name) {
        return Arrays.stream(values())
                .filter(each -> each.fieldName.equalsIgnoreCase(name))
                .findFirst();
    }

    @Override
    public String toString() {
        return fieldName;
    }
}
