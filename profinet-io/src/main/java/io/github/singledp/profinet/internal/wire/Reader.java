// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import java.nio.ByteOrder;
import java.util.UUID;

/** Takes numbers off received bytes, and throws {@link MalformedException} past their end. */
final class Reader {
    private final Bytes bytes;
    private final ByteOrder order;
    private int position;

    Reader(Bytes bytes) {
        this(bytes, ByteOrder.BIG_ENDIAN);
    }

    Reader(Bytes bytes, ByteOrder order) {
        this.bytes = bytes;
        this.order = order;
    }

    int remaining() {
        return bytes.length() - position;
    }

    Reader skip(long count) {
        if (count > remaining()) {
            throw new MalformedException("it ends %d bytes early".formatted(count - remaining()));
        }
        position += (int) count;
        return this;
    }

    Bytes bytes(long count) {
        int from = position;
        skip(count);
        return bytes.slice(from, position);
    }

    Bytes rest() {
        return bytes(remaining());
    }

    int u8() {
        return (int) number(1, order);
    }

    int u16() {
        return (int) number(2, order);
    }

    long u32() {
        return number(4, order);
    }

    Mac mac() {
        return new Mac(number(6, ByteOrder.BIG_ENDIAN));
    }

    Ipv4 ipv4() {
        return new Ipv4((int) number(4, ByteOrder.BIG_ENDIAN));
    }

    /** Only the first three fields follow the byte order. */
    UUID uuid() {
        return new UUID(u32() << 32 | (long) u16() << 16 | u16(), number(8, ByteOrder.BIG_ENDIAN));
    }

    private long number(int length, ByteOrder numberOrder) {
        int from = position;
        skip(length);
        long value = 0;
        for (int i = 0; i < length; i++) {
            value = value << 8 | bytes.unsigned(from + (numberOrder.equals(ByteOrder.BIG_ENDIAN) ? i : length - 1 - i));
        }
        return value;
    }
}
