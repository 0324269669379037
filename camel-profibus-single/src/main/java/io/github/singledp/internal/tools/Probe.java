// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.tools;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Switch;
import io.github.singledp.internal.wiring.ProfibusStation;
import io.github.singledp.internal.wiring.Wiring;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/** For {@code check}: the control core of an endpoint, on a master that the caller steps. So it sees what a route would. */
public final class Probe {
    public static final IoLengths PARAMETER_MODULE = ModuleKind.CHANNEL;

    /**
     * What the check must know of a model.
     *
     * @param switches the names of those that a parameter shows
     */
    public record Traits(String name, int mostZones, List<String> switches, boolean coolsDown) {
        public static Traits of(String name) {
            Model model = Models.named(name);
            return new Traits(
                    model.name(),
                    model.mostZones(),
                    model.switches().stream()
                            .sorted()
                            .map(Switch::toString)
                            .filter(each -> model.parameters().find(each).isPresent())
                            .toList(),
                    model.switches().contains(Switch.COOL_DOWN));
        }
    }

    private final ProfibusStation station;
    private final Wiring wiring;

    /** Reads the endpoint's options and GSD file, and opens nothing. */
    public Probe(Endpoint endpoint) throws Exception {
        this.wiring = ((Wiring.Source) endpoint.createProducer()).wiring();
        this.station = ProfibusStation.of(wiring, endpoint.getCamelContext());
    }

    public BusSettings bus() {
        return wiring.bus();
    }

    public StationSettings station() {
        return station.settings();
    }

    /** With {@code sim}, a bus that holds such a controller. */
    public Port port() {
        BaudRate rate = bus().baudRate();
        if (!Simulation.isNamedBy(wiring.port())) {
            return Port.of(wiring.port(), rate, wiring.rs485(), Executors.defaultThreadFactory());
        }
        ControllerSettings controller = wiring.controller();
        Simulation simulation = Simulation.create(rate);
        simulation.provide(
                controller.address(),
                controller.model().name(),
                controller.layout().moduleZones());
        return simulation;
    }

    /** One use of the controller, which knows nothing of an earlier one. */
    public final class Run {
        private final Knowledge knowledge = new Knowledge();
        private final MasteredController controller;
        private final CommandParser parser;

        public Run(Ticker ticker) {
            ControllerSettings settings = wiring.controller();
            controller =
                    station.controller(knowledge, ticker, new StateLog("station " + settings.address(), Runnable::run));
            parser = new CommandParser(settings.model(), settings.zones(), Permissions.ALL);
        }

        /** To attach to the master. */
        public Device device() {
            return controller;
        }

        /** Null while it is offline. */
        public @Nullable ProcessImage image() {
            return controller.publisher().isOnline() ? controller.publisher().newest() : null;
        }

        public @Nullable String offlineReason() {
            return controller.publisher().offlineReason();
        }

        public CompletableFuture<CommandResult> submit(Command command) {
            ParsedBody body = parser.parse(List.of(command));
            if (body instanceof ParsedBody.Rejected rejected) {
                return CompletableFuture.completedFuture(rejected.results().get(0));
            }
            Batch batch = new Batch(((ParsedBody.Accepted) body).commands(), (sent, result) -> {});
            controller.submit(batch);
            return batch.results().thenApply(results -> results.get(0));
        }

        /** What the end of the process module could change. Null if there is nothing, or while it is offline. */
        public @Nullable State atStake() {
            Observation seen = controller.publisher().isOnline() ? controller.atStake() : null;
            return seen == null ? null : new State(seen);
        }

        public void putBackFirst(State state) {
            controller.putBackFirst(state.seen);
        }

        public Findings findings() {
            return knowledge.findings();
        }

        /** Whether a warning has said that the controller may be left changed. */
        public boolean wasLeftChanged() {
            return knowledge.wasLeftChanged();
        }
    }

    /** The setpoints and switches of all zones. */
    public final class State {
        private final Observation seen;

        private State(Observation seen) {
            this.seen = seen;
        }

        public boolean isLocal() {
            return seen.certainty() == Certainty.LOCAL;
        }

        public boolean canBePutBack() {
            return seen.certainty() == Certainty.SHOWN && seen.canBePutBack();
        }

        /**
         * This state with the switches that those parameters showed, or null if it has them. A zone that may have
         * stopped by itself is left as it is.
         *
         * @param zones for each zone, the values by name
         */
        public @Nullable State withSwitchesOf(List<Map<String, Object>> zones) {
            Observation restored = seen.map(seen.certainty(), zone -> {
                if (zone.mayStop() || zone.number() > zones.size()) {
                    return zone;
                }
                Map<String, Object> values = zones.get(zone.number() - 1);
                Set<Switch> switches = Switch.those(
                        wiring.controller().model().switches(),
                        which -> zone.switches().contains(which)
                                ? which == Switch.SECOND_SETPOINT
                                        || !Objects.equals(values.get(which.toString()), false)
                                : !which.isOneShot() && Objects.equals(values.get(which.toString()), true));
                return new Observation.Zone(zone.number(), zone.setpoint(), switches, false);
            });
            return restored.equals(seen) ? null : new State(restored);
        }
    }
}
