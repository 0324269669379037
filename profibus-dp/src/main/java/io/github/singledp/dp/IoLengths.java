// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

import java.util.stream.IntStream;

/** How many bytes a module exchanges in each cycle, seen from the master. */
public record IoLengths(int outputBytes, int inputBytes) {
    private static final int INPUT = 0x10;
    private static final int OUTPUT = 0x20;
    private static final int WORDS = 0x40;
    private static final int MOST_PER_IDENTIFIER = 16;

    /**
     * Adds up configuration identifiers, compact and special.
     *
     * @throws IllegalArgumentException if a special identifier announces more bytes than follow
     */
    public static IoLengths of(Bytes config) {
        int outputs = 0;
        int inputs = 0;
        int at = 0;
        while (at < config.length()) {
            int identifier = config.unsigned(at++);
            if ((identifier & (INPUT | OUTPUT)) != 0) {
                int length = length(identifier, 0x0F);
                outputs += (identifier & OUTPUT) != 0 ? length : 0;
                inputs += (identifier & INPUT) != 0 ? length : 0;
                continue;
            }
            boolean hasOutputs = (identifier & 0x80) != 0;
            boolean hasInputs = (identifier & 0x40) != 0;
            // A count of 15 means that no vendor bytes follow.
            int vendorBytes = (identifier & 0x0F) % 15;
            if (at + Integer.bitCount(identifier & 0xC0) + vendorBytes > config.length()) {
                throw new IllegalArgumentException(
                        "the special identifier 0x%02X announces more bytes than follow it".formatted(identifier));
            }
            outputs += hasOutputs ? length(config.unsigned(at++), 0x3F) : 0;
            inputs += hasInputs ? length(config.unsigned(at++), 0x3F) : 0;
            at += vendorBytes;
        }
        return new IoLengths(outputs, inputs);
    }

    private static int length(int identifier, int countMask) {
        return ((identifier & countMask) + 1) * ((identifier & WORDS) != 0 ? 2 : 1);
    }

    /** Compact identifiers that add up to these lengths, outputs first. */
    public Bytes identifiers() {
        return identifiers(OUTPUT, outputBytes).concat(identifiers(INPUT, inputBytes));
    }

    private static Bytes identifiers(int direction, int length) {
        return Bytes.of(IntStream.iterate(length, left -> left > 0, left -> left - MOST_PER_IDENTIFIER)
                .map(left -> direction | (Math.min(left, MOST_PER_IDENTIFIER) - 1))
                .toArray());
    }

    @Override
    public String toString() {
        return outputBytes + " bytes out, " + inputBytes + " in";
    }
}
