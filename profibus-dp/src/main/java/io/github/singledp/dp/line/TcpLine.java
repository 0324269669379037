package io.github.singledp.dp.line;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A transparent serial server. Baud rate and parity are set on the server. */
final class TcpLine implements Line {
    static final String SCHEME = "tcp://";
    private static final Logger LOG = LoggerFactory.getLogger(TcpLine.class);
    private static final int CONNECT_MILLIS = 1000;

    private final Socket socket;
    private final byte[] buffer = new byte[1024];

    private TcpLine(Socket socket) {
        this.socket = socket;
    }

    static Port port(String name) {
        String problem = "port=" + name + " is not of the form tcp://host:port";
        try {
            URI uri = new URI(name);
            if (uri.getHost() == null
                    || uri.getPort() < 1
                    || uri.getPort() > 0xFFFF
                    || uri.getPath().length() > 1) {
                throw new IllegalArgumentException(problem);
            }
            return () -> connect(uri.getHost(), uri.getPort());
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(problem, e);
        }
    }

    private static Line connect(String host, int port) throws IOException {
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.setKeepAlive(true);
            socket.connect(new InetSocketAddress(host, port), CONNECT_MILLIS);
            return new TcpLine(socket);
        } catch (IOException e) {
            socket.close();
            throw new IOException(
                    "cannot connect to the serial server %s:%d (%s); check its address and that it has no other client"
                            .formatted(host, port, e.getMessage()),
                    e);
        }
    }

    @Override
    public void write(Bytes bytes) throws IOException {
        try {
            socket.getOutputStream().write(bytes.toArray());
        } catch (IOException e) {
            throw broken(e);
        }
    }

    @Override
    public @Nullable Received read(long deadline) throws IOException {
        long left = deadline - Ticker.system().nanos();
        int count;
        try {
            if (left <= 0 && socket.getInputStream().available() == 0) {
                return null;
            }
            socket.setSoTimeout((int) Math.min(Integer.MAX_VALUE, Math.max(0, left) / 1_000_000 + 1));
            count = socket.getInputStream().read(buffer);
        } catch (SocketTimeoutException e) {
            return null;
        } catch (IOException e) {
            throw broken(e);
        }
        if (count < 0) {
            throw new IOException("the serial server closed the connection; check that it has no other client");
        }
        return new Received(Bytes.copyOf(buffer, 0, count), Ticker.system().nanos());
    }

    private static IOException broken(IOException cause) {
        return new IOException(
                "the connection to the serial server broke (" + cause.getMessage() + "); check the network", cause);
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.debug("Closing {} failed", socket, e);
        }
    }
}
