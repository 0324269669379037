// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedGateway.Habit;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Simulated gateways on real sockets, each with an SBC-T, for the far end of the veth pair that .ci/profinet makes.
 * Gateway gw-N uses 192.0.2.(100+N), which the interface must have. The first has the interface's MAC address, and
 * reports no IP address until it is given one. The second answers big-endian, from a port of its own.
 */
public final class SocketGateways {
    private static final long STEP = Duration.ofMillis(4).toNanos();

    private final Ethernet ethernet;
    private final List<Served> served = new ArrayList<>();

    /** One gateway with its UDP sockets. */
    private final class Served implements SimulatedGateway.Wire {
        private final Map<Integer, DatagramChannel> channels = new HashMap<>();
        private final ByteBuffer buffer = ByteBuffer.allocate(2048);
        private final Ipv4 ip;
        private final SimulatedGateway gateway;
        private int alarms;

        Served(int number) throws IOException {
            ip = SimulatedNetwork.address(100 + number);
            Mac mac = new Mac(ethernet.mac().bits() + number - 1);
            GatewayBackend backend = new GatewayBackend("sbc-t", 1, Duration.ofMillis(20));
            gateway = new SimulatedGateway("gw-" + number, mac, number == 1 ? Ipv4.NONE : ip, backend, this);
            if (number == 2) {
                gateway.habits.addAll(
                        List.of(Habit.BIG_ENDIAN, Habit.OTHER_PORT, Habit.WAITS_FOR_OUTPUTS, Habit.TAGS_FRAMES));
            }
            open(Ethernet.RPC_PORT);
        }

        private DatagramChannel open(int port) throws IOException {
            if (!channels.containsKey(port)) {
                channels.put(port, DatagramChannel.open().bind(new InetSocketAddress(ip.toString(), port)));
                channels.get(port).configureBlocking(false);
            }
            return channels.get(port);
        }

        /** Raises one alarm in each connection. */
        void advance(long now) throws IOException {
            for (DatagramChannel channel : List.copyOf(channels.values())) {
                while (channel.receive(buffer.clear()) instanceof InetSocketAddress from) {
                    Ipv4 sender = new Ipv4(
                            ByteBuffer.wrap(from.getAddress().getAddress()).getInt());
                    gateway.receive(
                            new Datagram(sender, from.getPort(), Bytes.copyOf(buffer.array(), 0, buffer.position())),
                            now);
                }
            }
            if (gateway.isExchanging() && alarms < gateway.connections.size()) {
                alarms = gateway.connections.size();
                gateway.raiseAlarm(0x01, 5);
            }
            gateway.advance(now);
        }

        @Override
        public void send(Bytes frame) {
            try {
                ethernet.send(frame);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void send(int fromPort, Datagram datagram) {
            try {
                open(fromPort)
                        .send(
                                ByteBuffer.wrap(datagram.payload().toArray()),
                                new InetSocketAddress(datagram.address().toString(), datagram.port()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private SocketGateways(Ethernet ethernet, int count) throws IOException {
        this.ethernet = ethernet;
        for (int number = 1; number <= count; number++) {
            served.add(new Served(number));
        }
    }

    /** Arguments: the interface, the number of gateways, the most seconds, and a GSDML file to write. It serves until that file is gone. */
    public static void main(String[] args) throws IOException {
        try (Ethernet ethernet = Ethernet.Port.of(args[0]).open()) {
            SocketGateways gateways = new SocketGateways(ethernet, Integer.parseInt(args[1]));
            Path file = Files.writeString(Path.of(args[3]), GatewayBackend.gsdml("sbc-t", 1));
            Ticker ticker = Ticker.system();
            long end =
                    ticker.nanos() + Duration.ofSeconds(Long.parseLong(args[2])).toNanos();
            for (long now = ticker.nanos(); now < end && Files.exists(file); now = ticker.nanos()) {
                gateways.step(now);
                ticker.sleepUntil(now + STEP);
            }
            gateways.report();
        }
    }

    private void step(long now) throws IOException {
        for (Bytes frame = ethernet.receive(); frame != null; frame = ethernet.receive()) {
            for (Served each : served) {
                each.gateway.receive(frame, now);
            }
        }
        for (Served each : served) {
            each.advance(now);
        }
    }

    private void report() {
        List<SimulatedGateway> gateways =
                served.stream().map(each -> each.gateway).toList();
        List<Integer> ends =
                gateways.stream().flatMap(gateway -> gateway.ends.stream()).toList();
        System.out.printf(
                "gateways: %d connections, %d released, %d hold times expired, %d alarms acknowledged%n",
                gateways.stream()
                        .mapToInt(gateway -> gateway.connections.size())
                        .sum(),
                ends.stream().filter(end -> end == SimulatedGateway.RELEASED).count(),
                ends.stream().filter(end -> end == SimulatedGateway.HOLD_TIME).count(),
                gateways.stream()
                        .mapToInt(gateway -> gateway.acknowledgedAlarms)
                        .sum());
        assertThat(gateways).allSatisfy(gateway -> {
            assertThat(gateway.complaints).isEmpty();
            assertThat(gateway.ends)
                    .hasSameSizeAs(gateway.connections)
                    .allMatch(end -> end == SimulatedGateway.RELEASED);
        });
    }
}
