// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.simulator.SimulatedBus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.slf4j.LoggerFactory;

/**
 * A transparent serial server on loopback, with simulated controllers behind it that answer at once. Their time passes
 * only with the telegrams, so that a busy host does not trip their watchdogs.
 */
public final class SerialServer implements AutoCloseable {
    final VirtualTicker ticker = new VirtualTicker();
    public final SimulatedBus bus = new SimulatedBus(new BaudRate(1_500_000), ticker);

    private final ServerSocket server = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private volatile Socket client;

    public SerialServer() throws IOException {
        Thread thread = new Thread(this::serve, "serial-server");
        thread.setDaemon(true);
        thread.start();
    }

    public String port() {
        return "tcp://127.0.0.1:" + server.getLocalPort();
    }

    Socket client() {
        return client;
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket accepted = server.accept();
                    Line line = bus.open()) {
                accepted.setTcpNoDelay(true);
                client = accepted;
                relay(accepted, line);
            } catch (IOException e) {
                LoggerFactory.getLogger(SerialServer.class).debug("The client or the server has gone", e);
            }
        }
    }

    private void relay(Socket socket, Line line) throws IOException {
        byte[] buffer = new byte[512];
        for (int count = socket.getInputStream().read(buffer);
                count > 0;
                count = socket.getInputStream().read(buffer)) {
            line.write(Bytes.copyOf(buffer, 0, count));
            Line.Received reply = line.read(ticker.nanos() + 2_000_000);
            if (reply != null) {
                socket.getOutputStream().write(reply.bytes().toArray());
            }
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
