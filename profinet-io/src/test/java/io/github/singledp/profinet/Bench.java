// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.simulation.GatewayFile;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An IO controller and simulated gateways, in virtual time. Behind each gateway, the inputs echo the outputs. */
final class Bench {
    static final IoLengths MODULE = new IoLengths(2, 2);
    static final IoLengths OTHER_MODULE = new IoLengths(3, 17);
    static final Gsdml FILE =
            Gsdml.parse(GatewayFile.with(List.of(MODULE, OTHER_MODULE)).getBytes(StandardCharsets.UTF_8));

    final VirtualTicker ticker = new VirtualTicker();
    final SimulatedNetwork network = new SimulatedNetwork(ticker);
    final List<SimulatedGateway> gateways = new ArrayList<>();
    /** All outputs that have reached what is behind a gateway. */
    final Set<Bytes> applied = new LinkedHashSet<>();

    IoController controller = new IoController(network, ticker, new Random(1));
    boolean backendAnswers = true;

    /** Notes what it is told. */
    static final class Handler implements DataHandler {
        final List<Bytes> inputs = new ArrayList<>();
        final List<String> losses = new ArrayList<>();
        final List<String> delays = new ArrayList<>();
        final List<String> alarms = new ArrayList<>();

        @Nullable
        Bytes outputs = Bytes.of(1, 2);

        @Nullable
        Bytes lastOutputs;

        Runnable onInputs = () -> {};
        Connection connection;
        int frames;
        private int framesAtLastInputs = -1;

        @Override
        public @Nullable Bytes outputs(long now) {
            frames++;
            return outputs;
        }

        @Override
        public void inputs(Bytes fresh, long now) {
            assertThat(frames).as("output frames between two inputs").isGreaterThan(framesAtLastInputs);
            framesAtLastInputs = frames;
            inputs.add(fresh);
            onInputs.run();
        }

        @Override
        public void delayed(String reason, long now) {
            delays.add(reason);
        }

        @Override
        public void lost(String reason, long now) {
            losses.add(reason);
        }

        @Override
        public void alarm(String text, long now) {
            alarms.add(text);
        }

        @Override
        public void tick(long now) {}

        @Override
        public @Nullable Bytes leave(long now) {
            return lastOutputs;
        }
    }

    SimulatedGateway gateway(String name, Ipv4 ip, SimulatedGateway.Habit... habits) {
        SimulatedGateway gateway = network.add(name, ip, (module, outputs, now) -> {
            applied.add(outputs);
            return backendAnswers ? outputs : null;
        });
        gateway.habits.addAll(List.of(habits));
        gateways.add(gateway);
        return gateway;
    }

    SimulatedGateway gateway(SimulatedGateway.Habit... habits) {
        return gateway("gw", SimulatedNetwork.address(2), habits);
    }

    Handler connect(String name, @Nullable String ip) {
        Handler handler = new Handler();
        DeviceSettings.ModuleChoice module = new DeviceSettings.ModuleChoice(MODULE, null, null);
        handler.connection =
                controller.connect(new DeviceSettings(name, ip, FILE, module, Duration.ofMillis(20), null), handler);
        return handler;
    }

    Handler connect() {
        return connect("gw", null);
    }

    void run(long millis) {
        for (long end = ticker.nanos() + millis * 1_000_000; ticker.nanos() < end; ) {
            controller.step();
        }
    }

    /** Time passes for the gateways alone. */
    void stall(long millis) {
        for (int passed = 0; passed < millis; passed += 4) {
            ticker.sleepUntil(ticker.nanos() + 4_000_000);
            network.advance();
        }
    }

    /** Runs until new outputs have come back as inputs. */
    Handler awaitEcho(Handler handler) {
        Bytes probe = Bytes.of(handler.outputs.unsigned(0), handler.outputs.unsigned(1) + 1);
        handler.outputs = probe;
        handler.inputs.clear();
        for (int tenths = 0; tenths < 600 && !handler.inputs.contains(probe); tenths++) {
            run(100);
        }
        assertThat(handler.inputs).as("inputs after %s", handler.losses).contains(probe);
        return handler;
    }

    List<String> complaints() {
        return gateways.stream().flatMap(gateway -> gateway.complaints.stream()).toList();
    }
}
