// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLException;
import org.apache.camel.util.ObjectHelper;
import org.jspecify.annotations.Nullable;

/** What lies under MQTT: TCP, and on it TLS and a WebSocket if the URL asks for them. One thread opens it, and any may close it. */
final class Transport {
    /** What an address gets to answer while the name has further ones. */
    private static final Duration SHORT_TIMEOUT = Duration.ofSeconds(5);

    interface Output {
        void write(byte[] packet) throws IOException;
    }

    record Streams(InputStream in, Output out) {}

    private final ClientSettings settings;
    private final BrokerUrl url;
    private @Nullable Socket socket;
    private boolean isClosed;

    Transport(ClientSettings settings, BrokerUrl url) {
        this.settings = settings;
        this.url = url;
    }

    /** Each of its waits has a limit. */
    Socket dial() throws IOException {
        return dial(InetAddress.getAllByName(url.bareHost()));
    }

    Socket dial(InetAddress... addresses) throws IOException {
        for (int at = 0; ; at++) {
            boolean isLast = at == addresses.length - 1;
            Duration stated = settings.connectTimeout();
            boolean isShort = !stated.isZero() && stated.compareTo(SHORT_TIMEOUT) < 0;
            Socket next = replaceSocket();
            try {
                next.connect(new InetSocketAddress(addresses[at], url.port()), (int)
                        (isLast || isShort ? stated : SHORT_TIMEOUT).toMillis());
                next.setTcpNoDelay(true);
                return next;
            } catch (IOException e) {
                if (isLast) {
                    throw e;
                }
            }
        }
    }

    private synchronized Socket replaceSocket() throws IOException {
        if (isClosed) {
            throw new SocketException("closed");
        }
        if (socket != null) {
            socket.close();
        }
        Socket next = settings.plainSockets().createSocket();
        socket = next;
        return next;
    }

    /** Its waits end only with {@link #close}. {@code watcher} gets to see the bytes under the WebSocket. */
    Streams open(Socket plain, UnaryOperator<InputStream> watcher) throws IOException {
        Socket top = url.scheme().hasTls ? secure(plain) : plain;
        InputStream in = new BufferedInputStream(watcher.apply(top.getInputStream()));
        if (!url.scheme().hasWebSocket) {
            return new Streams(in, top.getOutputStream()::write);
        }
        Upgrade.of(url, settings.webSocketHeaders()).negotiate(in, top.getOutputStream());
        WebSocket webSocket = new WebSocket(in, top.getOutputStream());
        return new Streams(webSocket.input(), webSocket::write);
    }

    private Socket secure(Socket plain) throws IOException {
        InetAddress address = plain.getInetAddress();
        try {
            return settings.tls().secure(plain, url, true);
        } catch (SSLException | SocketException e) {
            if (!url.hasNameThatJavaRefuses() || ObjectHelper.getException(CertificateException.class, e) != null) {
                throw e;
            }
            // A broker that is written in Java ends the handshake when it is sent such a name.
            return settings.tls().secure(dial(address), url, false);
        }
    }

    /** Closes the socket under any TLS, which never waits. */
    synchronized void close() throws IOException {
        isClosed = true;
        if (socket != null) {
            socket.close();
        }
    }
}
