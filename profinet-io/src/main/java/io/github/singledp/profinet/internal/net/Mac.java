package io.github.singledp.profinet.internal.net;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** An Ethernet address, in the low 48 bits. */
public record Mac(long bits) {
    public static final Mac BROADCAST = new Mac(0xFFFF_FFFF_FFFFL);

    @Override
    public String toString() {
        return HexFormat.ofDelimiter(":")
                .formatHex(ByteBuffer.allocate(8).putLong(bits).array(), 2, 8);
    }
}
