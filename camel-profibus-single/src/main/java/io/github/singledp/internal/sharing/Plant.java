// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.ControllerStatus;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.wiring.Fieldbus;
import io.github.singledp.internal.wiring.Wiring;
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
public final class Plant {
    private final DefaultComponent component;
    private final List<Claim> claims = new CopyOnWriteArrayList<>();
    private final List<SharedController> controllers = new CopyOnWriteArrayList<>();
    /** Controllers whose release is under way. The last one of a bus stays here until the port is closed. */
    private final List<SharedController> leaving = new ArrayList<>();
    // These two outlive their routes, as the hardware that they stand for does.
    private final Map<String, Simulation> simulations = new HashMap<>();
    private final Map<Wiring, Knowledge> knowledge = new HashMap<>();
    private @Nullable Workers workers;

    public Plant(DefaultComponent component) {
        this.component = component;
    }

    /** Throws if the options contradict those of another claim. */
    public synchronized Claim claim(Terms terms, Service owner) {
        for (Claim other : claims) {
            List<String> contradictions = terms.contradictions(other.terms);
            if (!contradictions.isEmpty()) {
                throw new IllegalArgumentException(contradictions.get(0));
            }
        }
        Claim claim = new Claim(terms, owner);
        claims.add(claim);
        return claim;
    }

    /** Throws what {@link #attach} would throw, such as for a bad GSD file, without touching the port. */
    public synchronized void rehearse(Wiring wiring) throws IOException {
        try (Fieldbus neverStepped = createFieldbus(wiring)) {
            neverStepped.attach(wiring, new Knowledge(), new StateLog("rehearsal", line -> {}));
        }
    }

    /** Takes the controller over, unless that is done. Null if the claim has been released. */
    public @Nullable SharedController attach(Claim claim) throws IOException, InterruptedException {
        SharedController attached = claim.controller;
        return attached != null ? attached : attachWhenFree(claim);
    }

    private synchronized @Nullable SharedController attachWhenFree(Claim claim)
            throws IOException, InterruptedException {
        Wiring wiring = claim.terms.wiring();
        while (leaving.stream().anyMatch(other -> isInTheWay(other, claim.terms))) {
            wait();
        }
        if (!claims.contains(claim)) {
            return null;
        }
        SharedController controller = find(wiring).orElse(null);
        if (controller == null) {
            controller = takeOver(claim.terms);
        }
        controller.setLabels(labelsOf(wiring));
        claim.controller = controller;
        return controller;
    }

    private static boolean isInTheWay(SharedController leaving, Terms terms) {
        Wiring wiring = terms.wiring();
        SharedBus bus = leaving.bus();
        return wiring.isForControllerOf(leaving.wiring())
                || (wiring.isOnBusOf(bus.opener().wiring()) && (bus.isEmpty() || !terms.agreesOnBus(bus.opener())));
    }

    private SharedController takeOver(Terms terms) throws IOException {
        Wiring wiring = terms.wiring();
        CamelContext camel = component.getCamelContext();
        SharedBus open = Stream.concat(controllers.stream(), leaving.stream())
                .map(SharedController::bus)
                .filter(each -> wiring.isOnBusOf(each.opener().wiring()))
                .findFirst()
                .orElse(null);
        SharedBus bus =
                open != null ? open : new SharedBus(terms, createFieldbus(wiring), camel.getExecutorServiceManager());
        SharedController controller;
        try {
            controller = new SharedController(wiring, labelsOf(wiring), bus, knowledgeOf(wiring), workers(), camel);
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

    private Labels labelsOf(Wiring wiring) {
        return claimsOn(wiring).map(claim -> claim.terms.labels()).reduce(Labels.NONE, Labels::or);
    }

    private Stream<Claim> claimsOn(Wiring wiring) {
        return claims.stream().filter(claim -> wiring.isForControllerOf(claim.terms.wiring()));
    }

    /** The labels of the claims that have {@code before} become {@code after}, so that a new claim can have those. */
    public synchronized void relabel(Wiring wiring, Labels before, Labels after) {
        claimsOn(wiring)
                .filter(claim -> claim.terms.labels().equals(before))
                .forEach(claim -> claim.terms = claim.terms.with(after));
        find(wiring).ifPresent(controller -> controller.setLabels(labelsOf(wiring)));
    }

    private Fieldbus createFieldbus(Wiring wiring) {
        return wiring.network().create(wiring, () -> simulation(wiring), component.getCamelContext());
    }

    private Simulation simulation(Wiring wiring) {
        Simulation bound =
                component.getCamelContext().getRegistry().lookupByNameAndType(wiring.port(), Simulation.class);
        return bound != null
                ? bound
                : simulations.computeIfAbsent(
                        wiring.port(), name -> Simulation.create(wiring.bus().baudRate()));
    }

    private Knowledge knowledgeOf(Wiring wiring) {
        // A command of the command line has one controller, and binds this to learn what became of it.
        Knowledge bound = component.getCamelContext().getRegistry().findSingleByType(Knowledge.class);
        if (bound != null) {
            return bound;
        }
        Wiring first = knowledge.keySet().stream()
                .filter(other -> wiring.isForControllerOf(other)
                        && wiring.controller().model().equals(other.controller().model()))
                .findFirst()
                .orElse(wiring);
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
    public synchronized void release(Claim claim) {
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
    public void close() {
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

    private Optional<SharedController> find(Wiring wiring) {
        return controllers.stream()
                .filter(each -> wiring.isForControllerOf(each.wiring()))
                .findFirst();
    }

    /** Runs the action if the controller is in use, and lets no release begin meanwhile. */
    public synchronized boolean whileInUse(Wiring wiring, Runnable action) {
        if (find(wiring).isEmpty()) {
            return false;
        }
        action.run();
        return true;
    }

    public Optional<ControllerStatus> status(Wiring wiring) {
        return find(wiring).map(SharedController::status);
    }

    public List<ControllerStatus> statuses() {
        return controllers.stream()
                .map(SharedController::status)
                .sorted(Comparator.comparing(ControllerStatus::port).thenComparing(ControllerStatus::address))
                .toList();
    }
}
