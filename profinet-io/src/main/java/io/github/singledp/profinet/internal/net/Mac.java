// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** An Ethernet address, in the low 48 bits. */
public record Mac(long bits) {
    public static final Mac BROADCAST = new Mac(0xFFFF_FFFF_FFFFL);

    public boolean hasVendorOf(Mac other) {
        return bits >>> 24 == other.bits >>> 24;
    }

    @Override
    public String toString() {
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(8).putLong(bits).array(), 2, 8);
    }
}
