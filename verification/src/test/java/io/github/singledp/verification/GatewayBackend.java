package io.github.singledp.verification;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.profinet.simulation.GatewayFile;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The DP side of a simulated gateway: a master that passes bytes to and from one simulated controller. */
final class GatewayBackend implements SimulatedGateway.Backend, Device {
    private static final int ADDRESS = 2;
    private static final BaudRate BAUD_RATE = new BaudRate(500_000);

    final SimulatedController device;
    /** The bus has a clock of its own, which follows the gateway's. */
    private final VirtualTicker ticker = new VirtualTicker();

    private final Master master;
    private @Nullable IoLengths module;
    private Bytes outputs = Bytes.EMPTY;
    private @Nullable Bytes inputs;

    GatewayBackend(String model, int zones, Duration cycleTime) {
        SimulatedBus bus = new SimulatedBus(BAUD_RATE, ticker);
        this.device = bus.add(ADDRESS, model, zones);
        this.master = new Master(
                bus,
                new BusSettings(BAUD_RATE, 1, Duration.ofMillis(5), 1, null, cycleTime, Duration.ZERO, 11),
                ticker);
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
    public @Nullable Bytes exchange(IoLengths wanted, Bytes standing, long now) {
        if (module == null) {
            ticker.sleepUntil(now);
            master.attach(StationSettings.withoutGsd(ADDRESS), this);
        }
        inputs = wanted.equals(module) ? inputs : null;
        module = wanted;
        outputs = standing;
        // While the gateway was off, its bus stood still.
        ticker.sleepUntil(now - Duration.ofMillis(200).toNanos());
        while (ticker.nanos() < now) {
            master.step();
        }
        return inputs != null && inputs.length() == wanted.inputBytes() ? inputs : null;
    }

    @Override
    public IoLengths module() {
        return module;
    }

    @Override
    public Bytes outputs(long now) {
        return outputs;
    }

    @Override
    public void inputs(Bytes fresh, long now) {
        inputs = fresh;
    }

    @Override
    public void lost(Fault fault, long now) {
        inputs = null;
    }

    @Override
    public void delayed(Fault fault, long now) {
        inputs = null;
    }

    @Override
    public void prepare(long now) {}

    @Override
    public void inputsRefused(long now) {}

    @Override
    public void tick(long now) {}

    @Override
    public boolean isHurried() {
        return false;
    }

    @Override
    public @Nullable Bytes leave(long now) {
        return null;
    }
}
