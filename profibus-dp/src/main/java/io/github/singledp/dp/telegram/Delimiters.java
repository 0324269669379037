// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

/** The bytes that start and end telegrams, and the limits between them. */
final class Delimiters {
    static final int NO_DATA = 0x10;
    static final int VARIABLE = 0x68;
    static final int FIXED = 0xA2;
    static final int TOKEN = 0xDC;
    static final int SHORT_ACK = 0xE5;
    static final int END = 0x16;

    /** The body runs from the destination address to the last data byte. */
    static final int EMPTY_BODY = 3;

    static final int FIXED_BODY = 11;
    static final int LONGEST_BODY = 249;

    /** In an address byte: a service access point follows the function code. */
    static final int HAS_SAP = 0x80;

    private Delimiters() {}

    static int checksum(byte[] bytes, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += bytes[i];
        }
        return sum & 0xFF;
    }
}
