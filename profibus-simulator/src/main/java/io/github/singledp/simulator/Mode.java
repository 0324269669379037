// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

/** What a simulated zone can be doing. */
public enum Mode {
    ON,
    SECOND_SETPOINT,
    TUNING,
    COOLING_DOWN,
    EVACUATING,
    EXTERNAL_SENSOR,
    LEAK_STOP
}
