package io.github.singledp.camel;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.master.Bus;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.Monitor;
import io.github.singledp.dp.master.StationObserver;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.dp.master.StationStatistics;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.OverheardController;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.ModuleKind;
import java.io.IOException;
import java.time.InstantSource;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.apache.camel.CamelContext;

/** PROFIBUS DP, as its master or, with {@code listenOnly}, as a listener. */
final class ProfibusFieldbus implements Fieldbus {
    private final Port port;
    private final Bus bus;
    private final CamelContext camel;

    ProfibusFieldbus(Port port, Options options, CamelContext camel) {
        this.port = port;
        this.bus = options.given.isListenOnly()
                ? new Monitor(port, options.bus, Ticker.system())
                : new Master(port, options.bus, Ticker.system());
        this.camel = camel;
    }

    @Override
    public Attachment attach(Options options, Knowledge knowledge, StateLog log) throws IOException {
        ControllerSettings settings = options.controller;
        int address = settings.address();
        StationSettings station = GsdChoice.station(options, camel);
        if (port instanceof Simulation simulation) {
            simulation.provide(
                    address, settings.model().name(), settings.layout().moduleZones());
        }
        if (bus instanceof Master master) {
            boolean hasParameterModule = station.gsd() == null
                    || !station.gsd().modulesWith(ModuleKind.CHANNEL).isEmpty();
            MasteredController mastered = new MasteredController(
                    settings,
                    hasParameterModule ? Access.ANY_MODULE : Access.FIXED_MODULE,
                    knowledge,
                    Ticker.system(),
                    InstantSource.system(),
                    log);
            return new Station(bus, address, mastered, mastered, master.attach(station, mastered));
        }
        OverheardController overheard = new OverheardController(settings, Ticker.system(), InstantSource.system(), log);
        return new Station(bus, address, overheard, overheard, ((Monitor) bus).attach(address, overheard));
    }

    @Override
    public void step() {
        bus.step();
    }

    @Override
    public void close() {
        bus.close();
    }

    private record Station(
            Bus bus, int address, Controller controller, StationObserver observer, StationStatistics counters)
            implements Attachment {
        @Override
        public Statistics statistics() {
            return new Statistics(
                    Objects.toString(counters.diagnosis(), null),
                    bus.cycleTime(),
                    counters.exchanges(),
                    counters.retries(),
                    counters.timeouts(),
                    counters.damaged());
        }

        @Override
        public CompletableFuture<Void> detach() {
            return bus.detach(address);
        }
    }
}
