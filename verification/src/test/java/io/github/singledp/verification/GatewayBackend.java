// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Master;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.profinet.simulation.GatewayFile;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A {@link GatewayStation} with a bus and a simulated controller of its own. The bus's clock follows the gateway's. */
final class GatewayBackend implements SimulatedGateway.Backend {
    private static final int ADDRESS = 2;
    private static final BaudRate BAUD_RATE = new BaudRate(500_000);
    private static final long MOST_CATCHING_UP = Duration.ofMillis(200).toNanos();

    final SimulatedController device;
    private final VirtualTicker ticker = new VirtualTicker();
    private final Master master;
    private final GatewayStation station;

    GatewayBackend(String model, int zones, Duration cycleTime) {
        SimulatedBus bus = new SimulatedBus(BAUD_RATE, ticker);
        this.device = bus.add(ADDRESS, model, zones);
        this.master = new Master(
                bus,
                new BusSettings(BAUD_RATE, 1, Duration.ofMillis(5), 1, null, cycleTime, Duration.ZERO, 11),
                ticker);
        this.station = new GatewayStation(master, ADDRESS);
    }

    /** A GSDML file with all modules of the model. */
    static String gsdml(String modelName, int zones) {
        Model model = Models.named(modelName);
        return GatewayFile.with(model.modules().stream()
                .map(kind -> kind.lengths(model, zones))
                .distinct()
                .toList());
    }

    @Override
    public @Nullable Bytes exchange(IoLengths module, Bytes outputs, long now) {
        Bytes inputs = station.exchange(module, outputs, now);
        ticker.sleepUntil(now - MOST_CATCHING_UP);
        while (ticker.nanos() < now) {
            master.step();
        }
        return inputs;
    }
}
