// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

import com.sun.jna.NativeLong;
import io.github.singledp.dp.Bytes;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.NetworkInterface;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Packet sockets and a UDP socket, all tied to one interface, so that nothing leaves or enters by another. */
final class LinuxEthernet implements Ethernet {
    private static final int CLOSED = -1;
    private static final int LONGEST_PACKET = 2048;
    /** Room for the frames that arrive while the process stands still. The system may grant less. */
    private static final int RECEIVE_BUFFER = 4 << 20;

    private static final int SOCKADDR_LL = 20;
    private static final int SOCKADDR_IN = 16;
    private static final int ARPHRD_ETHER = 1;

    private final String name;
    private final byte[] packet = new byte[LONGEST_PACKET];
    private final byte[] sender = new byte[SOCKADDR_LL];
    private final List<Integer> sockets = new ArrayList<>();
    private final int profinet;
    private final int arp;
    private final Mac mac;
    private int rpc = CLOSED;

    static Ethernet open(String name) throws IOException {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            throw new IOException("PROFINET needs raw Ethernet, which is supported on Linux only");
        }
        try {
            return new LinuxEthernet(name);
        } catch (LinkageError e) {
            throw new IOException(
                    "JNA's native library cannot be loaded (%s); set -Djna.tmpdir to a folder where this user may write and execute"
                            .formatted(e),
                    e);
        }
    }

    private LinuxEthernet(String name) throws IOException {
        this.name = name;
        int index = Libc.if_nametoindex(name);
        if (index == 0) {
            throw failure(Libc.ENODEV);
        }
        try {
            profinet = packetSocket(index, PROFINET);
            arp = packetSocket(index, ARP);
            mac = hardwareAddress(profinet);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** The protocol is named only with the interface, or frames of other interfaces would get in meanwhile. */
    private int packetSocket(int index, int etherType) throws IOException {
        int socket = socket(Libc.AF_PACKET, Libc.SOCK_RAW);
        byte[] size = hostOrder(4).putInt(RECEIVE_BUFFER).array();
        check(Libc.setsockopt(socket, Libc.SOL_SOCKET, Libc.SO_RCVBUF, size, size.length));
        byte[] address = hostOrder(SOCKADDR_LL)
                .putShort(0, (short) Libc.AF_PACKET)
                .putInt(4, index)
                .order(ByteOrder.BIG_ENDIAN)
                .putShort(2, (short) etherType)
                .array();
        check(Libc.bind(socket, address, SOCKADDR_LL));
        return socket;
    }

    private Mac hardwareAddress(int socket) throws IOException {
        byte[] bytes = new byte[SOCKADDR_LL];
        check(Libc.getsockname(socket, bytes, new int[] {SOCKADDR_LL}));
        ByteBuffer address = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        if (address.getShort(8) != ARPHRD_ETHER) {
            throw new IOException(name + " is no Ethernet interface; name the one that is wired to the devices");
        }
        return new Mac(address.order(ByteOrder.BIG_ENDIAN).getLong(12) >>> 16);
    }

    @Override
    public void bindRpcPort() throws IOException {
        rpc = socket(Libc.AF_INET, Libc.SOCK_DGRAM);
        byte[] device = name.getBytes(StandardCharsets.UTF_8);
        check(Libc.setsockopt(rpc, Libc.SOL_SOCKET, Libc.SO_BINDTODEVICE, device, device.length));
        check(Libc.bind(rpc, inetAddress(Ipv4.NONE, RPC_PORT), SOCKADDR_IN));
    }

    private int socket(int family, int type) throws IOException {
        int socket = check(Libc.socket(family, type | Libc.SOCK_NONBLOCK | Libc.SOCK_CLOEXEC, 0));
        sockets.add(socket);
        return socket;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Mac mac() {
        return mac;
    }

    @Override
    public List<Subnet> subnets() throws IOException {
        // The JDK does not know an interface that has no address.
        NetworkInterface known = NetworkInterface.getByName(name);
        return known == null
                ? List.of()
                : known.getInterfaceAddresses().stream()
                        .filter(each -> each.getAddress() instanceof Inet4Address)
                        .map(each -> new Subnet(
                                new Ipv4(ByteBuffer.wrap(each.getAddress().getAddress())
                                        .getInt()),
                                each.getNetworkPrefixLength()))
                        .toList();
    }

    @Override
    public void send(Bytes frame) throws IOException {
        // An ARP frame leaves through this socket as well: the frame carries its own EtherType.
        if (Libc.sendto(profinet, frame.toArray(), new NativeLong(frame.length()), 0, null, 0)
                        .intValue()
                < 0) {
            requirePassing(Libc.errno());
        }
    }

    /** An error here concerns one destination alone, which the caller finds silent. */
    @Override
    public void send(Datagram datagram) {
        byte[] payload = datagram.payload().toArray();
        byte[] address = inetAddress(datagram.address(), datagram.port());
        Libc.sendto(rpc, payload, new NativeLong(payload.length), 0, address, SOCKADDR_IN);
    }

    @Override
    public @Nullable Bytes receive() throws IOException {
        Bytes frame = receive(profinet);
        return frame != null ? frame : receive(arp);
    }

    @Override
    public @Nullable Datagram receiveDatagram() throws IOException {
        Bytes payload = receive(rpc);
        ByteBuffer from = ByteBuffer.wrap(sender);
        return payload == null ? null : new Datagram(new Ipv4(from.getInt(4)), from.getChar(2), payload);
    }

    private @Nullable Bytes receive(int socket) throws IOException {
        int length = Libc.recvfrom(socket, packet, new NativeLong(packet.length), 0, sender, new int[] {sender.length})
                .intValue();
        if (length < 0) {
            requirePassing(Libc.errno());
            return null;
        }
        return Bytes.copyOf(packet, 0, length);
    }

    @Override
    public void close() {
        sockets.forEach(Libc::close);
        sockets.clear();
    }

    private static byte[] inetAddress(Ipv4 address, int port) {
        return hostOrder(SOCKADDR_IN)
                .putShort((short) Libc.AF_INET)
                .order(ByteOrder.BIG_ENDIAN)
                .putShort((short) port)
                .putInt(address.bits())
                .array();
    }

    private static ByteBuffer hostOrder(int length) {
        return ByteBuffer.allocate(length).order(ByteOrder.nativeOrder());
    }

    private int check(int result) throws IOException {
        if (result < 0) {
            throw failure(Libc.errno());
        }
        return result;
    }

    /** A full queue, a missing carrier and a signal pass by themselves. */
    private void requirePassing(int errno) throws IOException {
        if (errno != Libc.EAGAIN && errno != Libc.ENOBUFS && errno != Libc.EINTR) {
            throw failure(errno);
        }
    }

    private IOException failure(int errno) {
        return new IOException(
                switch (errno) {
                    case Libc.EPERM, Libc.EACCES ->
                        "no permission for raw Ethernet on " + name
                                + "; grant the capability CAP_NET_RAW (AmbientCapabilities= in a service, --cap-add in a container), or run as root";
                    case Libc.EAFNOSUPPORT ->
                        "this process may not open packet sockets; add AF_PACKET to the service's RestrictAddressFamilies=";
                    case Libc.ENODEV, Libc.ENXIO ->
                        "there is no network interface " + name + "; 'ip link' lists those of this host";
                    case Libc.ENETDOWN ->
                        "the network interface %s is down; bring it up with 'ip link set %s up'".formatted(name, name);
                    case Libc.EADDRINUSE ->
                        "UDP port %d on %s is in use, so another PROFINET program runs there; stop it, or serve all devices from one process"
                                .formatted(RPC_PORT, name);
                    default -> "the network interface %s failed: %s".formatted(name, Libc.strerror(errno));
                });
    }
}
