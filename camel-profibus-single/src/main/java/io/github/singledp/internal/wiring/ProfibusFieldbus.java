// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.master.Bus;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.Monitor;
import io.github.singledp.dp.master.StationObserver;
import io.github.singledp.dp.master.StationStatistics;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.OverheardController;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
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

    ProfibusFieldbus(Port port, Wiring wiring, CamelContext camel) {
        this.port = port;
        this.bus = wiring.listenOnly()
                ? new Monitor(port, wiring.bus(), Ticker.system())
                : new Master(port, wiring.bus(), Ticker.system());
        this.camel = camel;
    }

    @Override
    public Attachment attach(Wiring wiring, Knowledge knowledge, StateLog log) throws IOException {
        ControllerSettings settings = wiring.controller();
        int address = settings.address();
        ProfibusStation station = ProfibusStation.of(wiring, camel);
        if (port instanceof Simulation simulation) {
            simulation.provide(
                    address, settings.model().name(), settings.layout().moduleZones());
        }
        if (bus instanceof Master master) {
            MasteredController mastered = station.controller(knowledge, Ticker.system(), log);
            return new Station(bus, address, mastered, mastered, master.attach(station.settings(), mastered));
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
