// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

import io.github.singledp.dp.Bytes;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open network interface. No call blocks, and what cannot be sent at once is lost, as it might be on the wire. */
public interface Ethernet extends AutoCloseable {
    int PROFINET = 0x8892;
    int ARP = 0x0806;
    int RPC_PORT = 34964;

    /** A way to an interface that can be opened again and again. Creating one does no I/O. */
    @FunctionalInterface
    interface Port {
        /** The exception's message names the cause and the cure. */
        Ethernet open() throws IOException;

        static Port of(String interfaceName) {
            return () -> LinuxEthernet.open(interfaceName);
        }
    }

    String name();

    Mac mac();

    /** The interface's IPv4 addresses as they are now. */
    List<Subnet> subnets() throws IOException;

    /** Sends a whole frame, from its destination address on. */
    void send(Bytes frame) throws IOException;

    /** The next PROFINET or ARP frame, or null if none waits. */
    @Nullable
    Bytes receive() throws IOException;

    /** Takes the interface's {@link #RPC_PORT}, which has one owner at a time. Datagrams need that; frames do not. */
    void bindRpcPort() throws IOException;

    void send(Datagram datagram) throws IOException;

    @Nullable
    Datagram receiveDatagram() throws IOException;

    @Override
    void close();
}
