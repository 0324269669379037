// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import java.io.ByteArrayOutputStream;
import java.nio.ByteOrder;
import java.util.UUID;

/** Puts numbers into bytes to send. */
final class Writer {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(64);
    private final ByteOrder order;

    Writer() {
        this(ByteOrder.BIG_ENDIAN);
    }

    Writer(ByteOrder order) {
        this.order = order;
    }

    Writer u8(int value) {
        return number(value, 1, order);
    }

    Writer u16(int value) {
        return number(value, 2, order);
    }

    Writer u32(long value) {
        return number(value, 4, order);
    }

    Writer mac(Mac mac) {
        return number(mac.bits(), 6, ByteOrder.BIG_ENDIAN);
    }

    Writer ipv4(Ipv4 address) {
        return number(address.bits(), 4, ByteOrder.BIG_ENDIAN);
    }

    /** Only the first three fields follow the byte order. */
    Writer uuid(UUID uuid) {
        long high = uuid.getMostSignificantBits();
        return u32(high >>> 32)
                .u16((int) high >>> 16)
                .u16((int) high)
                .number(uuid.getLeastSignificantBits(), 8, ByteOrder.BIG_ENDIAN);
    }

    Writer bytes(Bytes more) {
        bytes.writeBytes(more.toArray());
        return this;
    }

    Writer zeros(int count) {
        bytes.writeBytes(new byte[count]);
        return this;
    }

    Writer padTo(int length) {
        return zeros(Math.max(0, length - bytes.size()));
    }

    Bytes done() {
        return Bytes.copyOf(bytes.toByteArray());
    }

    private Writer number(long value, int length, ByteOrder numberOrder) {
        for (int i = 0; i < length; i++) {
            int place = numberOrder.equals(ByteOrder.BIG_ENDIAN) ? length - 1 - i : i;
            bytes.write((int) (value >>> (Byte.SIZE * place)));
        }
        return this;
    }
}
