// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.profinet.DataHandler;
import io.github.singledp.profinet.DeviceSettings;
import io.github.singledp.profinet.IoController;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.wire.Alarm;
import io.github.singledp.profinet.internal.wire.AlarmPdu;
import io.github.singledp.profinet.internal.wire.Arp;
import io.github.singledp.profinet.internal.wire.ConnectResponse;
import io.github.singledp.profinet.internal.wire.CyclicFrame;
import io.github.singledp.profinet.internal.wire.Dcp;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.MalformedException;
import io.github.singledp.profinet.internal.wire.ModuleDiff;
import io.github.singledp.profinet.internal.wire.RelationId;
import io.github.singledp.profinet.internal.wire.RpcPacket;
import io.github.singledp.profinet.simulation.GatewayFile;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Jazzer's targets for PROFINET. Each throws if its parser fails in any way but the documented one. */
public final class ProfinetFuzzers {
    private static final IoLengths MODULE = new IoLengths(8, 8);

    private ProfinetFuzzers() {}

    /** Writes seeds into the folder: a GSDML file, and what a simulated gateway sends from its discovery to an alarm. */
    public static void main(String[] args) throws IOException {
        String file = GatewayFile.with(List.of(MODULE));
        Files.writeString(
                Files.createDirectories(Path.of(args[0], "GsdmlFiles")).resolve("seed"), file);
        Set<Bytes> packets = new LinkedHashSet<>();
        VirtualTicker ticker = new VirtualTicker();
        SimulatedNetwork network = new SimulatedNetwork(ticker);
        network.towardHost = packet -> {
            packets.add(packet);
            return List.of(packet);
        };
        GatewayBackend backend = new GatewayBackend("sbc-t", 1, Duration.ofMillis(20));
        SimulatedGateway gateway = network.add("gw", Ipv4.NONE, backend);
        gateway.habits.add(SimulatedGateway.Habit.LACKS_A_PORT);
        IoController controller = new IoController(network, ticker, new Random(1));
        controller.connect(settings(Gsdml.parse(file.getBytes(StandardCharsets.UTF_8))), new Idle());
        while (gateway.acknowledgedAlarms == 0) {
            controller.step();
            gateway.raiseAlarm(0x01, 5);
        }
        Path folder = Files.createDirectories(Path.of(args[0], "Packets"));
        for (Bytes packet : packets) {
            Files.write(folder.resolve("seed" + packet.hashCode()), packet.toArray());
        }
    }

    private static DeviceSettings settings(Gsdml gsdml) {
        return new DeviceSettings(
                "gw", "192.0.2.2", gsdml, new DeviceSettings.ModuleChoice(MODULE, null, null), Duration.ZERO, null);
    }

    /** Frames and datagrams, through every reader that a device's bytes reach. */
    public static final class Packets {
        private static final List<Consumer<Frame>> FRAME_READERS = List.of(
                frame -> Arp.claims(frame, Ipv4.NONE),
                frame -> CyclicFrame.parse(frame, 40),
                frame -> Dcp.setError(frame, xid(frame)),
                frame -> Optional.ofNullable(Dcp.identity(frame, xid(frame)))
                        .ifPresent(device ->
                                assertThat(device.name() + device.type()).matches("[ -~]*")),
                frame -> Optional.ofNullable(AlarmPdu.parse(frame))
                        .ifPresent(pdu -> assertThat(pdu.error().toString()).isNotBlank()),
                frame -> Optional.ofNullable(AlarmPdu.parse(frame))
                        .map(pdu -> Alarm.parse(pdu.body()))
                        .ifPresent(alarm ->
                                assertThat(alarm.acknowledgement().length()).isEqualTo(22)));
        private static final List<Consumer<RpcPacket>> RPC_READERS = List.of(
                packet -> assertThat(RpcPacket.parse(packet.encode())).isEqualTo(packet),
                packet -> assertThat(packet.status().toString()).isNotBlank(),
                packet -> packet.response(Bytes.EMPTY),
                packet -> ConnectResponse.parse(packet.blocks()),
                packet -> ModuleDiff.parseAll(packet.blocks()),
                packet -> new RelationId(packet.activity(), 1).isApplicationReady(packet.blocks()));

        private Packets() {}

        public static void fuzzerTestOneInput(byte[] input) {
            FRAME_READERS.forEach(reader -> read(() -> reader.accept(Frame.parse(Bytes.copyOf(input)))));
            RPC_READERS.forEach(reader -> read(() -> reader.accept(RpcPacket.parse(Bytes.copyOf(input)))));
        }

        private static int xid(Frame frame) {
            return frame.payload().length() < 8
                    ? 0
                    : ByteBuffer.wrap(frame.payload().toArray()).getInt(4);
        }

        private static void read(Runnable reading) {
            try {
                reading.run();
            } catch (MalformedException e) {
                assertThat(e.getMessage()).isNotBlank();
            }
        }
    }

    /** Whole files, and the choice of a module from them. */
    public static final class GsdmlFiles {
        private GsdmlFiles() {}

        public static void fuzzerTestOneInput(byte[] input) {
            try {
                settings(Gsdml.parse(input));
            } catch (IllegalArgumentException e) {
                assertThat(e.getStackTrace()[0].getClassName()).as("%s", e).startsWith("io.github.singledp.profinet.");
            }
        }
    }

    private static final class Idle implements DataHandler {
        @Override
        public @Nullable Bytes outputs(long now) {
            return null;
        }

        @Override
        public void inputs(Bytes inputs, long now) {}

        @Override
        public void delayed(String reason, long now) {}

        @Override
        public void lost(String reason, long now) {
            throw new AssertionError(reason);
        }

        @Override
        public void tick(long now) {}

        @Override
        public @Nullable Bytes leave(long now) {
            return null;
        }
    }
}
