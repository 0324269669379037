// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.simulation;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.internal.net.Subnet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A switch that joins a host's interface to simulated gateways. They run whenever the host looks for frames, and on
 * {@link #advance}. Other threads must hold this object's lock to touch them.
 */
public final class SimulatedNetwork implements Ethernet.Port {
    public static final Subnet HOST = new Subnet(address(1), 24);

    private static final Mac HOST_MAC = new Mac(0x0200_0000_0001L);

    /** Each takes a frame or datagram, and returns what arrives in its place. */
    public Function<Bytes, List<Bytes>> towardHost = List::of;

    public Function<Bytes, List<Bytes>> fromHost = List::of;
    /** The message with which opening and using the interface fails, or null. */
    public @Nullable String failure;
    /** The address of a station that answers ARP and nothing else, or null. */
    public @Nullable Ipv4 bystander;

    private final Ticker ticker;
    private final List<SimulatedGateway> gateways = new ArrayList<>();
    private final Deque<Bytes> frames = new ArrayDeque<>();
    private final Deque<Datagram> datagrams = new ArrayDeque<>();
    private long advancedTo = -1;
    private long sent;

    public SimulatedNetwork(Ticker ticker) {
        this.ticker = ticker;
    }

    /** An address in the host's network, which is one reserved for documentation. */
    public static Ipv4 address(int station) {
        return new Ipv4(0xC000_0200 | station);
    }

    public synchronized SimulatedGateway add(String name, Ipv4 ip, SimulatedGateway.Backend backend) {
        int index = gateways.size();
        gateways.add(new SimulatedGateway(
                name, new Mac(0x0200_0000_0100L + index), ip, backend, new SimulatedGateway.Wire() {
                    @Override
                    public void send(Bytes frame) {
                        frames.addAll(towardHost.apply(frame));
                    }

                    @Override
                    public void send(int fromPort, Datagram datagram) {
                        if (datagram.address().equals(HOST.host()) && datagram.port() == Ethernet.RPC_PORT) {
                            towardHost
                                    .apply(datagram.payload())
                                    .forEach(payload -> datagrams.add(
                                            new Datagram(gateways.get(index).ip(), fromPort, payload)));
                        }
                    }
                }));
        return gateways.get(index);
    }

    /** How many frames and datagrams the host has sent. */
    public synchronized long sent() {
        return sent;
    }

    public synchronized void advance() {
        long now = ticker.nanos();
        if (now >= advancedTo + 1_000_000) {
            advancedTo = now;
            gateways.forEach(gateway -> gateway.advance(now));
        }
    }

    @Override
    public synchronized Ethernet open() throws IOException {
        requireWorking();
        frames.clear();
        datagrams.clear();
        return new HostInterface();
    }

    private void requireWorking() throws IOException {
        if (failure != null) {
            throw new IOException(failure);
        }
    }

    private synchronized void carry(Bytes frame) throws IOException {
        requireWorking();
        sent++;
        for (Bytes arrived : fromHost.apply(frame)) {
            gateways.forEach(gateway -> gateway.receive(arrived, ticker.nanos()));
            if (arrived.unsigned16(12) == Ethernet.ARP
                    && new Ipv4(ByteBuffer.wrap(arrived.toArray()).getInt(38)).equals(bystander)) {
                frames.add(Bytes.hex("020000000001 020000000099 0806 0001 0800 0604 0002 020000000099")
                        .concat(arrived.slice(38, 42))
                        .concat(arrived.slice(22, 32)));
            }
        }
    }

    private synchronized void carry(Datagram datagram) {
        sent++;
        for (Bytes arrived : fromHost.apply(datagram.payload())) {
            gateways.stream()
                    .filter(gateway -> gateway.ip().equals(datagram.address()))
                    .forEach(gateway ->
                            gateway.receive(new Datagram(HOST.host(), Ethernet.RPC_PORT, arrived), ticker.nanos()));
        }
    }

    private synchronized <T> @Nullable T take(Deque<T> queue) throws IOException {
        requireWorking();
        advance();
        return queue.poll();
    }

    private final class HostInterface implements Ethernet {
        @Override
        public String name() {
            return "sim0";
        }

        @Override
        public Mac mac() {
            return HOST_MAC;
        }

        @Override
        public List<Subnet> subnets() {
            return List.of(HOST);
        }

        @Override
        public void send(Bytes frame) throws IOException {
            carry(frame);
        }

        @Override
        public void send(Datagram datagram) {
            carry(datagram);
        }

        @Override
        public @Nullable Bytes receive() throws IOException {
            return take(frames);
        }

        @Override
        public @Nullable Datagram receiveDatagram() throws IOException {
            return take(datagrams);
        }

        @Override
        public void bindRpcPort() {}

        @Override
        public void close() {}
    }
}
