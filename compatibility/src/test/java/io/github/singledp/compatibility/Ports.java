// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import io.github.singledp.cli.runner.LoopbackPorts;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** Ports below those that the system hands out, so that no test beside ours takes one while its server is away. */
final class Ports {
    private static final int FIRST = 10_000;
    private static final int END = 20_000;
    private static final int BLOCK = 200;

    /** The first port of our block stays bound, which keeps the tests of other modules and builds out of it. */
    private static ServerSocket claim;

    private static int used;

    private Ports() {}

    static synchronized int free() throws IOException {
        if (claim == null) {
            claim = claimBlock();
        }
        while (++used < BLOCK) {
            int port = claim.getLocalPort() + used;
            if (LoopbackPorts.freePreferring(port) == port) {
                return port;
            }
        }
        throw new BindException("all " + BLOCK + " ports of the block are used");
    }

    private static ServerSocket claimBlock() throws IOException {
        for (int first = FIRST; ; first += BLOCK) {
            try {
                return new ServerSocket(first, 1, InetAddress.getLoopbackAddress());
            } catch (BindException taken) {
                if (first + BLOCK >= END) {
                    throw taken;
                }
            }
        }
    }
}
