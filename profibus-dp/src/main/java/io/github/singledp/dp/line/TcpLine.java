// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A transparent serial server. Baud rate and parity are set on the server.
 *
 * <p>A server that has rebooted, or serves only its newest client, may never say so. After a long total silence the
 * line therefore connects anew. It does so quietly, as the stations may simply be switched off.
 */
final class TcpLine implements Line {
    static final String SCHEME = "tcp://";
    static final Duration LONGEST_SILENCE = Duration.ofSeconds(10);
    /** A server that takes one client needs a moment to let go of the last. */
    private static final Duration RECONNECT_PAUSE = Duration.ofMillis(250);

    private static final Duration LISTEN_TIME = Duration.ofMillis(300);
    private static final long NEVER = Long.MAX_VALUE;

    private final String host;
    private final int port;
    private final Ticker ticker;
    private TcpConnection connection;
    /** A master hears nothing between its cycles, so its silence counts from the first request without a reply. */
    private boolean sends;

    private long reconnectAt;

    private TcpLine(String host, int port, Ticker ticker) throws IOException {
        this.host = host;
        this.port = port;
        this.ticker = ticker;
        this.connection = TcpConnection.open(host, port);
        this.reconnectAt = afterSilence();
    }

    static Port port(String name, Ticker ticker) {
        String problem = "port=" + name + " is not of the form tcp://host:port";
        try {
            URI uri = new URI(name);
            if (uri.getHost() == null
                    || uri.getPort() < 1
                    || uri.getPort() > 0xFFFF
                    || uri.getPath().length() > 1) {
                throw new IllegalArgumentException(problem);
            }
            return () -> new TcpLine(uri.getHost(), uri.getPort(), ticker);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    @Override
    public void write(Bytes bytes) throws IOException {
        sends = true;
        if (ticker.nanos() >= reconnectAt) {
            reconnect();
            // The dead connection may have hidden another master. The telegram is then lost, and the caller hears why.
            if (connection.awaitBytes(LISTEN_TIME.toNanos())) {
                return;
            }
        }
        reconnectAt = Math.min(reconnectAt, afterSilence());
        connection.write(bytes);
    }

    @Override
    public @Nullable Received read(long deadline) throws IOException {
        while (true) {
            Bytes bytes = connection.read();
            long now = ticker.nanos();
            if (!bytes.isEmpty()) {
                reconnectAt = sends ? NEVER : afterSilence();
                return new Received(bytes, now);
            }
            if (!sends && now >= reconnectAt) {
                reconnect();
            } else if (now >= deadline) {
                return null;
            } else {
                connection.awaitBytes((sends ? deadline : Math.min(deadline, reconnectAt)) - now);
            }
        }
    }

    private void reconnect() throws IOException {
        connection.close();
        ticker.sleepUntil(ticker.nanos() + RECONNECT_PAUSE.toNanos());
        connection = TcpConnection.open(host, port);
        reconnectAt = afterSilence();
    }

    private long afterSilence() {
        return ticker.nanos() + LONGEST_SILENCE.toNanos();
    }

    @Override
    public void close() {
        connection.close();
    }
}
