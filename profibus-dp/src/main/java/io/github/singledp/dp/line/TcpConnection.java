// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.Bytes;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;

/** One connection to a serial server. No call on it blocks for good. */
final class TcpConnection {
    private static final int CONNECT_MILLIS = 1000;

    private final SocketChannel channel;
    private final Selector selector;
    private final ByteBuffer buffer = ByteBuffer.allocate(1024);
    private final TelnetDetector telnet = new TelnetDetector();
    private boolean unanswered;

    private TcpConnection(SocketChannel channel, Selector selector) {
        this.channel = channel;
        this.selector = selector;
    }

    static TcpConnection open(String host, int port) throws IOException {
        SocketChannel channel = SocketChannel.open();
        try {
            channel.socket().setTcpNoDelay(true);
            channel.socket().connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
            channel.configureBlocking(false);
            Selector selector = Selector.open();
            channel.register(selector, SelectionKey.OP_READ);
            return new TcpConnection(channel, selector);
        } catch (IOException e) {
            channel.close();
            throw new IOException(
                    "cannot connect to the serial server %s:%s (%s); check its address and that it has no other client"
                            .formatted(host, port, e.getMessage() == null ? "unknown host" : e.getMessage()),
                    e);
        }
    }

    void write(Bytes bytes) throws IOException {
        unanswered = true;
        int count;
        try {
            count = channel.write(ByteBuffer.wrap(bytes.toArray()));
        } catch (IOException e) {
            throw broken(e);
        }
        if (count < bytes.length()) {
            throw new IOException("the serial server takes no more bytes; turn its flow control off, or restart it");
        }
    }

    /** Waits about this long for something to read, and tells whether there is. */
    boolean awaitBytes(long nanos) throws IOException {
        boolean ready = selector.select(key -> {}, TimeUnit.NANOSECONDS.toMillis(nanos) + 1) > 0;
        if (Thread.currentThread().isInterrupted()) {
            throw new IOException("interrupted while waiting for the serial server");
        }
        return ready;
    }

    /** What has arrived, which may be nothing. */
    Bytes read() throws IOException {
        int count;
        try {
            count = channel.read(buffer.clear());
        } catch (IOException e) {
            throw broken(e);
        }
        if (count < 0) {
            throw new IOException("the serial server closed the connection; check that it has no other client");
        }
        unanswered &= count == 0;
        Bytes bytes = Bytes.copyOf(buffer.array(), 0, count);
        if (telnet.isTelnet(bytes)) {
            throw new IOException("the serial server is in Telnet or RFC 2217 mode, which alters telegrams;"
                    + " set its port to raw TCP mode");
        }
        return bytes;
    }

    private static IOException broken(IOException cause) {
        return new IOException(
                "the connection to the serial server broke (" + cause.getMessage() + "); check the network", cause);
    }

    void close() {
        try (channel) {
            selector.close();
            // With a reset, the system does not go on to deliver stale telegrams when the network is back.
            channel.socket().setSoLinger(unanswered, 0);
        } catch (IOException ignored) {
            // The connection is of no more use either way.
        }
    }
}
