package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.model.Layout;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;

/** The component's buses and controllers, each alive while a consumer or producer uses it. */
final class Plant {
    private final Component component;
    private final List<SharedController> controllers = new CopyOnWriteArrayList<>();
    // These two outlive their routes, as the hardware that they stand for does.
    private final Map<String, Simulation> simulations = new HashMap<>();
    private final Map<String, WearGuard> wearGuards = new HashMap<>();

    Plant(Component component) {
        this.component = component;
    }

    synchronized SharedController acquire(Options options) throws IOException {
        CamelContext camel = component.getCamelContext();
        int address = options.controller.address();
        SharedBus bus = controllers.stream()
                .map(SharedController::bus)
                .filter(each -> each.isAt(options.port))
                .findFirst()
                .orElse(null);
        if (bus != null) {
            SharedOptions.ON_BUS.require(options, bus.options());
        }
        SharedController controller = find(options.port, address).orElse(null);
        if (controller != null) {
            SharedOptions.ON_CONTROLLER.require(options, controller.options());
        } else {
            StationSettings station = GsdChoice.station(options, camel);
            Simulation simulation = Simulation.isNamedBy(options.port) ? simulation(options, camel) : null;
            SharedBus used = bus != null ? bus : new SharedBus(options, simulation, camel);
            WearGuard wear = wearGuards.computeIfAbsent(used.options().port + " " + address, key -> new WearGuard());
            controller = new SharedController(options, station, used, wear, camel);
            controllers.add(controller);
        }
        controller.users++;
        return controller;
    }

    private Simulation simulation(Options options, CamelContext camel) {
        Simulation simulation = camel.getRegistry().lookupByNameAndType(options.port, Simulation.class);
        if (simulation == null) {
            simulation = simulations.computeIfAbsent(options.port, name -> Simulation.create(options.bus.baudRate()));
        }
        Layout layout = options.controller.layout();
        simulation.provide(options.controller.address(), layout.model().name(), layout.moduleZones());
        return simulation;
    }

    /** With the last user, returns after the station's last telegram and, if it was the last station, the port's closing. */
    synchronized void release(SharedController controller) {
        if (--controller.users > 0) {
            return;
        }
        controllers.remove(controller);
        controller.close();
        if (controllers.stream().noneMatch(other -> other.bus().equals(controller.bus()))) {
            controller.bus().close();
        }
    }

    private Optional<SharedController> find(String port, int address) {
        return controllers.stream()
                .filter(each -> each.options().controller.address() == address
                        && each.bus().isAt(port))
                .findFirst();
    }

    Optional<ControllerStatus> status(String port, int address) {
        return find(port, address).map(SharedController::status);
    }

    List<ControllerStatus> statuses() {
        return controllers.stream()
                .map(SharedController::status)
                .sorted(Comparator.comparing(ControllerStatus::port).thenComparing(ControllerStatus::address))
                .toList();
    }
}
