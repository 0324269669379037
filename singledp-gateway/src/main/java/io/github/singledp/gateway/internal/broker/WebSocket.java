// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.Arrays;

/** The client's side of an open WebSocket, as a stream of bytes each way. It never holds a whole frame of the server's. */
final class WebSocket {
    /** With its header, a frame stays within the 64 KiB that some brokers take. MQTT lets a packet span frames. */
    private static final int MOST_PAYLOAD_BYTES = 65_000;

    private static final int CONTINUATION = 0x0;
    private static final int BINARY = 0x2;
    private static final int CLOSE = 0x8;
    private static final int PING = 0x9;
    private static final int PONG = 0xA;
    private static final int FINAL = 0x80;
    private static final int RESERVED = 0x70;
    private static final int MASKED = 0x80;
    private static final int TWO_LENGTH_BYTES = 126;
    private static final int EIGHT_LENGTH_BYTES = 127;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final DataInputStream in;
    private final OutputStream out;
    private long leftInFrame;
    private boolean hasSentClose;

    WebSocket(InputStream in, OutputStream out) {
        this.in = new DataInputStream(in);
        this.out = out;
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
        int first = in.readUnsignedByte();
        int opcode = first & 0x0F;
        int shortLength = in.readUnsignedByte();
        long length = shortLength == TWO_LENGTH_BYTES
                ? in.readUnsignedShort()
                : shortLength == EIGHT_LENGTH_BYTES ? in.readLong() : shortLength;
        boolean isWholeAndShort = (first & FINAL) != 0 && length < TWO_LENGTH_BYTES;
        if ((first & RESERVED) != 0 || shortLength >= MASKED || length < 0 || (opcode >= CLOSE && !isWholeAndShort)) {
            throw malformed();
        }
        switch (opcode) {
            case CONTINUATION, BINARY -> leftInFrame = length;
            case CLOSE -> throw answerClose(in.readNBytes((int) length));
            case PING -> send(PONG, in.readNBytes((int) length));
            case PONG -> in.skipNBytes(length);
            default -> throw malformed();
        }
    }

    private static IOException malformed() {
        return new IOException("the server sent a malformed WebSocket frame");
    }

    private IOException answerClose(byte[] payload) {
        boolean hasCode = payload.length >= 2;
        String reason = hasCode
                ? " with code " + Short.toUnsignedInt(ByteBuffer.wrap(payload).getShort()) + " "
                        + printable(new String(payload, 2, payload.length - 2, StandardCharsets.UTF_8))
                : "";
        IOException closed = new IOException("the server closed the WebSocket" + reason.stripTrailing());
        try {
            send(CLOSE, Arrays.copyOf(payload, hasCode ? 2 : 0));
        } catch (IOException e) {
            closed.addSuppressed(e);
        }
        return closed;
    }

    /** The server's words, fit for one line of the log. */
    static String printable(String text) {
        return text.substring(0, Math.min(text.length(), 125)).replaceAll("\\P{Print}", "?");
    }

    void write(byte[] bytes) throws IOException {
        for (int from = 0; from < bytes.length; from += MOST_PAYLOAD_BYTES) {
            send(BINARY, Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + MOST_PAYLOAD_BYTES)));
        }
    }

    private synchronized void send(int opcode, byte[] payload) throws IOException {
        if (hasSentClose) {
            throw new IOException("the WebSocket is closed");
        }
        hasSentClose = opcode == CLOSE;
        ByteBuffer frame = ByteBuffer.allocate(8 + payload.length).put((byte) (FINAL | opcode));
        if (payload.length < TWO_LENGTH_BYTES) {
            frame.put((byte) (MASKED | payload.length));
        } else {
            frame.put((byte) (MASKED | TWO_LENGTH_BYTES)).putShort((short) payload.length);
        }
        byte[] mask = random(4);
        frame.put(mask);
        for (int at = 0; at < payload.length; at++) {
            frame.put((byte) (payload[at] ^ mask[at % 4]));
        }
        out.write(frame.array(), 0, frame.position());
    }

    static byte[] random(int count) {
        byte[] bytes = new byte[count];
        RANDOM.nextBytes(bytes);
        return bytes;
    }
}
