// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** MQTT 3.1.1 packets: those that a client reads as values, and those that it writes as bytes. */
final class Packet {
    /** In place of the id, which the answer to a login lacks. */
    static final int LOGIN = -1;

    static final byte[] PING = {(byte) 0xC0, 0};
    static final byte[] DISCONNECT = {(byte) 0xE0, 0};

    private static final int CONNECTED = 2;
    private static final int PUBLISH = 3;
    private static final int PUBLISHED = 4;
    private static final int SUBSCRIBED = 9;
    private static final int UNSUBSCRIBED = 11;
    private static final int PONG = 13;

    private static final int RETAINED = 0x01;
    private static final int QOS_1 = 0x02;
    private static final int QOS = 0x06;
    private static final int DUPLICATE = 0x08;
    private static final int MORE = 0x80;
    private static final int MOST_LENGTH_BYTES = 4;
    private static final int TLS_ALERT = 0x15;

    /** {@code version} is 3 for MQTT 3.1, and 4 for 3.1.1. */
    record Login(
            int version,
            String clientId,
            @Nullable String user,
            @Nullable String password,
            int keepAliveSeconds) {}

    sealed interface Incoming {}

    record Publication(Message message, int id, boolean isDuplicate) implements Incoming {}

    /** To the request with this id. The code is 0 where the packet has none. */
    record Reply(int id, int code) implements Incoming {}

    record Pong() implements Incoming {}

    private Packet() {}

    /** Keeps at most this many bytes of it. Hanging up would not do, as a retained message comes again on every connection. */
    static Incoming read(InputStream stream, int mostBytes) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        int header = in.readUnsignedByte();
        if (!Set.of(CONNECTED, PUBLISH, PUBLISHED, SUBSCRIBED, UNSUBSCRIBED, PONG)
                        .contains(header >> 4)
                || header == 'H') {
            throw noMqtt(header);
        }
        int length = 0;
        for (int at = 0, next = MORE; next >= MORE; at++) {
            if (at == MOST_LENGTH_BYTES) {
                throw noMqtt(0);
            }
            next = in.readUnsignedByte();
            length |= (next % MORE) << (7 * at);
        }
        byte[] body = new byte[Math.min(length, mostBytes)];
        in.readFully(body);
        in.skipNBytes(length - body.length);
        try {
            return decode(header, ByteBuffer.wrap(body));
        } catch (BufferUnderflowException tooShort) {
            throw noMqtt(0);
        }
    }

    private static Incoming decode(int header, ByteBuffer body) {
        return switch (header >> 4) {
            case PUBLISH -> publication(header, body);
            case CONNECTED -> new Reply(LOGIN, number(body) & 0xFF);
            case SUBSCRIBED -> new Reply(number(body), Byte.toUnsignedInt(body.get()));
            case PONG -> new Pong();
            default -> new Reply(number(body), 0);
        };
    }

    private static RefusedException noMqtt(int firstByte) {
        return new RefusedException(
                switch (firstByte) {
                    case TLS_ALERT -> "the port speaks TLS; begin the URL with ssl://";
                    case 'H' -> "the port speaks HTTP; begin the URL with ws://, or check the port";
                    default -> "the server does not speak MQTT; check the port in the URL";
                });
    }

    private static int number(ByteBuffer body) {
        return Short.toUnsignedInt(body.getShort());
    }

    private static Publication publication(int header, ByteBuffer body) {
        byte[] topic = new byte[number(body)];
        body.get(topic);
        boolean confirmed = (header & QOS) != 0;
        int id = confirmed ? number(body) : 0;
        byte[] payload = new byte[body.remaining()];
        body.get(payload);
        return new Publication(
                new Message(new String(topic, StandardCharsets.UTF_8), payload, confirmed, (header & RETAINED) != 0),
                id,
                (header & DUPLICATE) != 0);
    }

    /** Always for a clean session: a lasting one would collect commands, and deliver them late or twice. */
    static byte[] connect(Login login, Message will) {
        String password = login.user() == null ? null : login.password();
        int flags = 0x02
                | 0x04
                | (will.isConfirmed() ? 0x08 : 0)
                | (will.isRetained() ? 0x20 : 0)
                | (password == null ? 0 : 0x40)
                | (login.user() == null ? 0 : 0x80);
        return encode(
                0x10,
                text(login.version() == 3 ? "MQIsdp" : "MQTT"),
                new byte[] {(byte) login.version(), (byte) flags},
                twoBytes(login.keepAliveSeconds()),
                text(login.clientId()),
                text(will.topic()),
                twoBytes(will.payload().length),
                will.payload(),
                text(login.user()),
                text(password));
    }

    static byte[] publish(Message message, int id) {
        return encode(
                0x30 | (message.isConfirmed() ? QOS_1 : 0) | (message.isRetained() ? RETAINED : 0),
                text(message.topic()),
                message.isConfirmed() ? twoBytes(id) : new byte[0],
                message.payload());
    }

    static byte[] published(int id) {
        return encode(0x40, twoBytes(id));
    }

    static byte[] subscribe(String topic, int id) {
        return encode(0x82, twoBytes(id), text(topic), new byte[] {1});
    }

    static byte[] unsubscribe(String topic, int id) {
        return encode(0xA2, twoBytes(id), text(topic));
    }

    private static byte[] encode(int header, byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(header);
        int rest = Stream.of(parts).mapToInt(part -> part.length).sum();
        for (; rest >= MORE; rest /= MORE) {
            out.write(rest % MORE + MORE);
        }
        out.write(rest);
        Stream.of(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static byte[] twoBytes(int value) {
        return new byte[] {(byte) (value >> 8), (byte) value};
    }

    /** Nothing for null. */
    private static byte[] text(@Nullable String text) {
        if (text == null) {
            return new byte[0];
        }
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(2 + bytes.length)
                .put(twoBytes(bytes.length))
                .put(bytes)
                .array();
    }
}
