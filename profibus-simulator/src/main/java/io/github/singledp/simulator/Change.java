// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

/** Something that the master did to a simulated controller. */
public sealed interface Change {
    int zone();

    record OfMode(int zone, Mode mode, boolean active) implements Change {}

    record OfParameter(int zone, int code, double value) implements Change {}

    /** A write cycle of the EEPROM. */
    record Stored(int zone, int code) implements Change {}
}
