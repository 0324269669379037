package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.internal.control.eeprom.WearGuard;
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
    private final Map<Options, WearGuard> wearGuards = new HashMap<>();

    Plant(Component component) {
        this.component = component;
    }

    synchronized SharedController acquire(Options options) throws IOException {
        CamelContext camel = component.getCamelContext();
        SharedBus bus = controllers.stream()
                .map(SharedController::bus)
                .filter(each -> options.isOnBusOf(each.options()))
                .findFirst()
                .orElseGet(() -> new SharedBus(
                        options, options.network.create(options, () -> simulation(options), camel), camel));
        if (options.network == Network.PROFIBUS) {
            SharedOptions.ON_BUS.require(options, bus.options());
        }
        SharedController controller = find(options).orElse(null);
        if (controller != null) {
            controller.join(options);
        } else {
            controller = new SharedController(options, bus, wearGuard(options), camel);
            controllers.add(controller);
            bus.start();
        }
        return controller;
    }

    private WearGuard wearGuard(Options options) {
        Options first = wearGuards.keySet().stream()
                .filter(options::isForControllerOf)
                .findFirst()
                .orElse(options);
        return wearGuards.computeIfAbsent(first, key -> new WearGuard());
    }

    private Simulation simulation(Options options) {
        Simulation bound =
                component.getCamelContext().getRegistry().lookupByNameAndType(options.port, Simulation.class);
        return bound != null
                ? bound
                : simulations.computeIfAbsent(options.port, name -> Simulation.create(options.bus.baudRate()));
    }

    /** With the last user, returns after the station's last telegram and, if it was the last station, the port's closing. */
    synchronized void release(SharedController controller, Options user) {
        if (!controller.leave(user)) {
            return;
        }
        controllers.remove(controller);
        controller.close();
        if (controllers.stream().noneMatch(other -> other.bus().equals(controller.bus()))) {
            controller.bus().close();
        }
    }

    private Optional<SharedController> find(Options options) {
        return controllers.stream()
                .filter(each -> options.isForControllerOf(each.options()))
                .findFirst();
    }

    Optional<ControllerStatus> status(Options options) {
        return find(options).map(SharedController::status);
    }

    List<ControllerStatus> statuses() {
        return controllers.stream()
                .map(SharedController::status)
                .sorted(Comparator.comparing(ControllerStatus::port).thenComparing(ControllerStatus::address))
                .toList();
    }
}
