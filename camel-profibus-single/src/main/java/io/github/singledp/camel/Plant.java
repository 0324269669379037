package io.github.singledp.camel;

import io.github.singledp.ControllerStatus;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Service;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;

/**
 * The component's buses and controllers, each alive while an attached {@link Claim} uses it. Nobody holds its lock
 * while waiting for a bus, so the release of one controller delays no other.
 */
final class Plant {
    private final DefaultComponent component;
    private final List<Claim> claims = new CopyOnWriteArrayList<>();
    private final List<SharedController> controllers = new CopyOnWriteArrayList<>();
    /** Controllers whose release is under way. The last one of a bus stays here until the port is closed. */
    private final List<SharedController> leaving = new ArrayList<>();
    // These two outlive their routes, as the hardware that they stand for does.
    private final Map<String, Simulation> simulations = new HashMap<>();
    private final Map<Options, Knowledge> knowledge = new HashMap<>();
    private @Nullable Workers workers;

    Plant(DefaultComponent component) {
        this.component = component;
    }

    /** Throws if the options contradict those of another claim. */
    synchronized Claim claim(Options options, Service owner) {
        claims.forEach(other -> SharedOptions.requireAgreement(options, other.options));
        Claim claim = new Claim(options, owner);
        claims.add(claim);
        return claim;
    }

    /** Throws what {@link #attach} would throw, such as for a bad GSD file, without touching the port. */
    synchronized void rehearse(Claim claim) throws IOException {
        try (Fieldbus neverStepped = createFieldbus(claim.options)) {
            neverStepped.attach(claim.options, new Knowledge(), new StateLog("rehearsal", line -> {}));
        }
    }

    /** Takes the controller over, unless that is done. Null if the claim has been released. */
    @Nullable
    SharedController attach(Claim claim) throws IOException, InterruptedException {
        SharedController attached = claim.controller;
        return attached != null ? attached : attachWhenFree(claim);
    }

    private synchronized @Nullable SharedController attachWhenFree(Claim claim)
            throws IOException, InterruptedException {
        Options options = claim.options;
        while (leaving.stream().anyMatch(other -> isInTheWay(other, options))) {
            wait();
        }
        if (!claims.contains(claim)) {
            return null;
        }
        SharedController controller = find(options).orElse(null);
        if (controller == null) {
            controller = takeOver(options);
        }
        controller.setName(nameOf(options));
        claim.controller = controller;
        return controller;
    }

    private static boolean isInTheWay(SharedController leaving, Options options) {
        SharedBus bus = leaving.bus();
        return options.isForControllerOf(leaving.options())
                || (options.isOnBusOf(bus.options())
                        && (bus.isEmpty() || !SharedOptions.agreeOnBus(options, bus.options())));
    }

    private SharedController takeOver(Options options) throws IOException {
        CamelContext camel = component.getCamelContext();
        SharedBus open = Stream.concat(controllers.stream(), leaving.stream())
                .map(SharedController::bus)
                .filter(each -> options.isOnBusOf(each.options()))
                .findFirst()
                .orElse(null);
        SharedBus bus = open != null
                ? open
                : new SharedBus(options, createFieldbus(options), camel.getExecutorServiceManager());
        SharedController controller;
        try {
            controller = new SharedController(options, nameOf(options), bus, knowledgeOf(options), workers(), camel);
        } finally {
            if (bus.isEmpty()) {
                bus.close();
            }
        }
        if (open == null) {
            bus.start();
        }
        controllers.add(controller);
        return controller;
    }

    private @Nullable String nameOf(Options options) {
        return claims.stream()
                .filter(claim -> claim.options.name != null && options.isForControllerOf(claim.options))
                .findFirst()
                .map(claim -> claim.options.name)
                .orElse(null);
    }

    private Fieldbus createFieldbus(Options options) {
        return options.network.create(options, () -> simulation(options), component.getCamelContext());
    }

    private Simulation simulation(Options options) {
        Simulation bound =
                component.getCamelContext().getRegistry().lookupByNameAndType(options.port, Simulation.class);
        return bound != null
                ? bound
                : simulations.computeIfAbsent(options.port, name -> Simulation.create(options.bus.baudRate()));
    }

    private Knowledge knowledgeOf(Options options) {
        Options first = knowledge.keySet().stream()
                .filter(other -> options.isForControllerOf(other)
                        && options.controller.model().equals(other.controller.model()))
                .findFirst()
                .orElse(options);
        return knowledge.computeIfAbsent(first, key -> new Knowledge());
    }

    private Workers workers() {
        if (workers == null) {
            workers = new Workers(component.getCamelContext().getExecutorServiceManager());
        }
        return workers;
    }

    /**
     * With a controller's last claim, returns after its last telegram and, if the bus has no other, the port's closing.
     * While Camel stops it returns at once, so that all releases overlap, and {@link #close} waits for them.
     */
    @SuppressWarnings("FutureReturnValueIgnored")
    synchronized void release(Claim claim) {
        SharedController controller = claim.controller;
        claim.controller = null;
        claims.remove(claim);
        if (controller == null || claims.stream().anyMatch(other -> controller.equals(other.controller))) {
            return;
        }
        controllers.remove(controller);
        leaving.add(controller);
        controller.detach().thenRunAsync(() -> finishRelease(controller), workers());
        boolean closeFollows =
                component.getCamelContext().isStopping() && (component.isStarted() || component.isStopping());
        await(() -> closeFollows || !leaving.contains(controller));
    }

    private void finishRelease(SharedController controller) {
        try {
            if (leaveBus(controller)) {
                controller.bus().close();
            }
        } finally {
            synchronized (this) {
                leaving.remove(controller);
                notifyAll();
            }
        }
    }

    /** Returns whether it was the last on its bus. */
    private synchronized boolean leaveBus(SharedController controller) {
        controller.leaveBus();
        return controller.bus().isEmpty();
    }

    /** Returns when all releases have ended. */
    void close() {
        if (component.getCamelContext() != null && component.getCamelContext().isStopping()) {
            // Camel stops the producers of templates only after the components.
            claims.forEach(claim -> ServiceHelper.stopService(claim.owner));
        }
        synchronized (this) {
            await(leaving::isEmpty);
            if (workers != null) {
                workers.close();
                workers = null;
            }
        }
    }

    /** An interrupt ends the wait, and the release goes on in the background. */
    private synchronized void await(BooleanSupplier condition) {
        try {
            while (!condition.getAsBoolean()) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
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
