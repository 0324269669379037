// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.wiring.GatewayHandler;
import io.github.singledp.profinet.Connection;
import io.github.singledp.profinet.DeviceSettings;
import io.github.singledp.profinet.IoController;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;

/** The real IO controller and controller logic on a simulated gateway with one unit behind it, in virtual time. */
final class VirtualGateway {

    static final int STATED_SETPOINT = 80;

    /** Its master is the gateway's. */
    final VirtualPlant plant = new VirtualPlant();

    final SimulatedNetwork network = new SimulatedNetwork(plant.ticker);
    final Unit unit;
    final GatewayStation station;
    final SimulatedGateway gateway;
    boolean stalled;

    private final DeviceSettings settings;
    private final DeviceSettings parameterModule;
    private IoController controller;
    private Connection connection;

    VirtualGateway(String model, ModuleKind module, boolean hasAddress) {
        this.unit = plant.add(model, module);
        unit.access = Access.GATEWAY;
        // Without a channel, the scale of the pressure must be stated too.
        unit.statedScales = Map.of(Measurement.FLOW, 1, Measurement.PRESSURE, 1);
        this.station = new GatewayStation(plant.master, unit.address);
        this.gateway = network.add("gw", hasAddress ? SimulatedNetwork.address(2) : Ipv4.NONE, station);
        this.settings = settings(unit.settings().layout().lengths());
        this.parameterModule = settings(ModuleKind.CHANNEL);
    }

    private DeviceSettings settings(IoLengths module) {
        Gsdml file = Gsdml.parse(
                GatewayBackend.gsdml(unit.model.name(), unit.moduleZones).getBytes(StandardCharsets.UTF_8));
        return new DeviceSettings(
                "gw",
                "192.0.2.2",
                file,
                new DeviceSettings.ModuleChoice(module, null, null),
                Duration.ofMillis(20),
                null);
    }

    /** The DP master's steps move the time, so the IO controller never sleeps. */
    void startProcess(long seed) {
        Ticker sleepless = new Ticker() {
            @Override
            public long nanos() {
                return plant.ticker.nanos();
            }

            @Override
            public void sleepUntil(long deadline) {}
        };
        controller = new IoController(network, sleepless, new Random(seed));
        unit.knowledge = new Knowledge();
        startRoute();
    }

    void startRoute() {
        if (unit.module.hasImage()) {
            unit.initial = new InitialState(BigDecimal.valueOf(STATED_SETPOINT), true, null);
            unit.decimals = unit.device.shownInImage(1, Codes.SETPOINT).scale();
        }
        unit.controller = new MasteredController(
                unit.settings(), unit.access, unit.knowledge, plant.ticker, plant::now, VirtualPlant.log());
        unit.controller.subscribe(unit.subscription());
        connection = controller.connect(
                settings,
                new GatewayHandler(
                        unit.controller,
                        settings,
                        unit.module.hasImage() ? parameterModule : null,
                        VirtualPlant.log()));
    }

    CompletableFuture<Void> stopRoute() {
        return connection.release();
    }

    void step() {
        plant.master.step();
        network.advance();
        if (!stalled) {
            controller.step();
        }
    }
}
