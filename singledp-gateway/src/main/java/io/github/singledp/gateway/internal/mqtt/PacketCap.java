package io.github.singledp.gateway.internal.mqtt;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Cuts the MQTT packets from a broker down to a size, and discards the rest of each. Paho would allocate whatever a
 * packet announces, up to 256 MB. Hanging up would not do, as a retained message comes again on every connection.
 *
 * <p>Paho reads with a timeout and then carries on, so every read here can be repeated.
 */
final class PacketCap extends InputStream {
    private static final int MOST_LENGTH_BYTES = 4;
    private static final int MORE = 0x80;

    private final InputStream in;
    private final int mostBytes;
    private final byte[] discarded = new byte[8192];
    /** The fixed header as it arrives: the packet's type, then the length of the rest, seven bits at a time. */
    private final ByteBuffer headerIn = ByteBuffer.allocate(1 + MOST_LENGTH_BYTES);

    private final ByteBuffer headerOut =
            ByteBuffer.allocate(1 + MOST_LENGTH_BYTES).flip();
    private int toPass;
    private int toDiscard;

    PacketCap(InputStream in, int mostBytes) {
        this.in = in;
        this.mostBytes = mostBytes;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (!headerOut.hasRemaining() && toPass == 0 && !(discardRest() && readHeader())) {
            return -1;
        }
        if (headerOut.hasRemaining()) {
            int count = Math.min(length, headerOut.remaining());
            headerOut.get(bytes, offset, count);
            return count;
        }
        int count = in.read(bytes, offset, Math.min(length, toPass));
        toPass -= Math.max(count, 0);
        return count;
    }

    private boolean discardRest() throws IOException {
        while (toDiscard > 0) {
            int count = in.read(discarded, 0, Math.min(discarded.length, toDiscard));
            if (count < 0) {
                return false;
            }
            toDiscard -= count;
        }
        return true;
    }

    private boolean readHeader() throws IOException {
        while (headerIn.position() < 2 || (headerIn.get(headerIn.position() - 1) & MORE) != 0) {
            if (!headerIn.hasRemaining()) {
                throw new IOException("the server does not speak MQTT");
            }
            int next = in.read();
            if (next < 0) {
                return false;
            }
            headerIn.put((byte) next);
        }
        int length = 0;
        for (int i = headerIn.position() - 1; i > 0; i--) {
            length = length * MORE + (headerIn.get(i) & (MORE - 1));
        }
        toPass = Math.min(length, mostBytes);
        toDiscard = length - toPass;
        headerOut.clear().put(headerIn.get(0));
        int rest = toPass;
        for (; rest >= MORE; rest /= MORE) {
            headerOut.put((byte) (rest % MORE + MORE));
        }
        headerOut.put((byte) rest).flip();
        headerIn.clear();
        return true;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
