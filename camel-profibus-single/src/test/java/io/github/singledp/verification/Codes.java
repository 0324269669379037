// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

/** Parameter codes from the manuals, written without the component's tables. */
final class Codes {
    static final int TEMPERATURE = 0x10;
    static final int SETPOINT = 0x21;
    static final int SECOND_SETPOINT = 0x22;
    static final int LOWEST = 0x2B;
    static final int HIGHEST = 0x2C;
    static final int ON = 0x8F;
    static final int KEY_LOCK = 0x85;
    static final int UNIT = 0x1B;
    static final int XP = 0x40;
    static final int COOL_DOWN_TARGET = 0x93;

    private Codes() {}
}
