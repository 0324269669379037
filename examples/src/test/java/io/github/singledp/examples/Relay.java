// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** A link to a local port that can be cut. */
final class Relay implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new ArrayList<>();
    private boolean down;

    Relay(int port) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket near = server.accept();
                Socket far = new Socket(server.getInetAddress(), port);
                admit(near, far);
                inBackground(() -> pass(near, far));
                inBackground(() -> pass(far, near));
            }
        });
    }

    private static long pass(Socket from, Socket to) throws IOException {
        try (from;
                to) {
            return from.getInputStream().transferTo(to.getOutputStream());
        }
    }

    /** The work ends with an exception when its socket is closed. */
    private static void inBackground(Callable<?> work) {
        new Thread(new FutureTask<>(work)).start();
    }

    int port() {
        return server.getLocalPort();
    }

    private synchronized void admit(Socket near, Socket far) throws IOException {
        sockets.addAll(List.of(near, far));
        setDown(down);
    }

    synchronized void setDown(boolean nowDown) throws IOException {
        down = nowDown;
        for (Socket socket : nowDown ? sockets : List.<Socket>of()) {
            socket.close();
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        setDown(true);
    }
}
