// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** TCP ports on the loopback interface. */
public final class LoopbackPorts {
    private LoopbackPorts() {}

    /** This port if it is free, else any free one. Zero means any. */
    public static int freePreferring(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            if (port == 0) {
                throw e;
            }
            return freePreferring(0);
        }
    }
}
