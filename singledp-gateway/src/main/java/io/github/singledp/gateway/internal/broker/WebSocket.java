package io.github.singledp.gateway.internal.broker;

import static java.util.Objects.requireNonNullElse;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Properties;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The client's side of a WebSocket, as a stream of bytes each way. It never holds a whole frame of the server's. */
final class WebSocket {
    private static final int MOST_HEADER_BYTES = 1 << 16;
    private static final int BINARY = 0x2;
    private static final int CLOSE = 0x8;
    private static final int PING = 0x9;
    private static final int PONG = 0xA;
    private static final int FINAL = 0x80;
    private static final int MASKED = 0x80;
    private static final int TWO_LENGTH_BYTES = 126;
    private static final int EIGHT_LENGTH_BYTES = 127;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final DataInputStream in;
    private final OutputStream out;
    private long leftInFrame;

    WebSocket(InputStream in, OutputStream out) {
        this.in = new DataInputStream(in);
        this.out = out;
    }

    void open(BrokerUrl url, @Nullable Properties headers) throws IOException {
        StringBuilder request = new StringBuilder("GET " + url.path() + " HTTP/1.1\r\n");
        BiConsumer<Object, Object> add = (name, value) -> request.append(name + ": " + value + "\r\n");
        add.accept("Host", url.port() == 80 ? url.host() : url.host() + ":" + url.port());
        add.accept("Upgrade", "websocket");
        add.accept("Connection", "Upgrade");
        add.accept("Sec-WebSocket-Key", Base64.getEncoder().encodeToString(random(16)));
        add.accept("Sec-WebSocket-Protocol", "mqtt");
        add.accept("Sec-WebSocket-Version", 13);
        if (url.user() != null) {
            String login = url.user() + ":" + requireNonNullElse(url.password(), "");
            add.accept(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(login.getBytes(StandardCharsets.UTF_8)));
        }
        if (headers != null) {
            headers.forEach(add);
        }
        out.write((request + "\r\n").getBytes(StandardCharsets.UTF_8));
        String status = statusLine();
        if (!status.matches("HTTP/\\S+ 101.*")) {
            throw new RefusedException("the server refused the WebSocket (" + status.replaceAll("\\P{Print}", "?")
                    + "); check the port and the path in the URL, and any login that a proxy wants");
        }
    }

    private String statusLine() throws IOException {
        StringBuilder header = new StringBuilder();
        while (header.length() < MOST_HEADER_BYTES && header.indexOf("\r\n\r\n", header.length() - 4) < 0) {
            header.append((char) in.readUnsignedByte());
        }
        return header.substring(0, Math.min(header.length(), 80)).split("\r", -1)[0];
    }

    InputStream input() {
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                while (leftInFrame == 0 && length > 0) {
                    beginFrame();
                }
                int count = in.read(bytes, offset, (int) Math.min(length, leftInFrame));
                leftInFrame -= Math.max(count, 0);
                return count;
            }
        };
    }

    private void beginFrame() throws IOException {
        int opcode = in.readUnsignedByte() & 0x0F;
        int shortLength = in.readUnsignedByte();
        long length = shortLength == TWO_LENGTH_BYTES
                ? in.readUnsignedShort()
                : shortLength == EIGHT_LENGTH_BYTES ? in.readLong() : shortLength;
        if (shortLength >= MASKED || length < 0 || (opcode >= CLOSE && length >= TWO_LENGTH_BYTES)) {
            throw new IOException("the server sent a malformed WebSocket frame");
        }
        switch (opcode) {
            case CLOSE -> throw new EOFException();
            case PING -> send(PONG, in.readNBytes((int) length));
            case PONG -> in.skipNBytes(length);
            default -> leftInFrame = length;
        }
    }

    void write(byte[] bytes) throws IOException {
        send(BINARY, bytes);
    }

    private synchronized void send(int opcode, byte[] payload) throws IOException {
        ByteBuffer frame = ByteBuffer.allocate(14 + payload.length).put((byte) (FINAL | opcode));
        if (payload.length < TWO_LENGTH_BYTES) {
            frame.put((byte) (MASKED | payload.length));
        } else if (payload.length <= 0xFFFF) {
            frame.put((byte) (MASKED | TWO_LENGTH_BYTES)).putShort((short) payload.length);
        } else {
            frame.put((byte) (MASKED | EIGHT_LENGTH_BYTES)).putLong(payload.length);
        }
        byte[] mask = random(4);
        frame.put(mask);
        for (int at = 0; at < payload.length; at++) {
            frame.put((byte) (payload[at] ^ mask[at % 4]));
        }
        out.write(frame.array(), 0, frame.position());
    }

    private static byte[] random(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
