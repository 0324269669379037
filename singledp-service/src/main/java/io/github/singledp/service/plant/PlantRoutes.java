// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import static java.util.Objects.requireNonNull;

import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.Block;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.sharing.Labels;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Producer;
import org.apache.camel.Route;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.cluster.CamelClusterService;
import org.apache.camel.cluster.CamelClusterView;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.spi.RouteController;
import org.apache.camel.support.LifecycleStrategySupport;
import org.apache.camel.support.service.ServiceHelper;
import org.apache.camel.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/** The routes of a plant file in a Camel context. It is for one thread at a time. */
final class PlantRoutes {
    private static final Duration TIME_FOR_CLUSTER = Duration.ofSeconds(10);

    private record Added(String id, PlantRoute route, SingleDpEndpoint endpoint) {}

    /** Camel starts a route as it is added, so this is the only moment to tell its block of the one before. */
    private static final class Introduction extends LifecycleStrategySupport {
        volatile @Nullable Block predecessor;

        @Override
        public void onRoutesAdd(Collection<Route> routes) {
            Block before = predecessor;
            if (before != null) {
                routes.forEach(route -> Block.of(route).ifPresent(block -> block.succeed(before)));
            }
        }
    }

    private final Introduction introduction = new Introduction();
    private final CamelContext camel;
    private final ModelCamelContext model;
    private final List<Added> added = new CopyOnWriteArrayList<>();

    PlantRoutes(CamelContext camel) {
        this.camel = camel;
        this.model = (ModelCamelContext) camel;
        camel.addLifecycleStrategy(introduction);
    }

    /** Any thread may ask. */
    boolean owns(Endpoint endpoint) {
        return added.stream().anyMatch(each -> each.endpoint.equals(endpoint));
    }

    /** Before the context starts. */
    void addAll(List<PlannedController> controllers) throws Exception {
        for (PlannedController controller : controllers) {
            for (PlantRoute route : PlantRoute.allOf(controller)) {
                add(route);
            }
        }
    }

    /**
     * Makes the routes those of the wanted controllers. One that stays is claimed all the while, so it never leaves data
     * exchange. Its new route starts before the old one stops, unless their destination has to be connected anew.
     *
     * @param renewed the destinations whose settings change
     * @param setSettings is run when no route uses the old ones any more
     * @param failures gets what has not worked; all else is done
     */
    void change(List<Succession> successions, Set<Template> renewed, Runnable setSettings, List<String> failures) {
        List<Added> leaving = new ArrayList<>(added);
        Map<PlantRoute, Optional<Added>> coming = new LinkedHashMap<>();
        for (Succession succession : successions) {
            for (PlantRoute route : PlantRoute.allOf(succession.next())) {
                boolean canHandOver =
                        succession.staysOnBus() && (route.template() == null || !renewed.contains(route.template()));
                Optional<Added> before = leaving.stream()
                        .filter(old -> canHandOver && route.succeeds(old.route))
                        .findFirst();
                before.ifPresent(leaving::remove);
                if (before.filter(old -> route.doesTheSameAs(old.route)).isEmpty()) {
                    coming.put(route, before);
                }
            }
        }
        List<Producer> holds = new ArrayList<>();
        List<CamelClusterView> views = keepPlaceInCluster();
        try {
            successions.stream()
                    .filter(Succession::staysOnBus)
                    .forEach(each -> hold(each).ifPresent(holds::add));
            leaving.forEach(old -> attempt(old.route, failures, () -> remove(old)));
            setSettings.run();
            List<Added> replaced = new ArrayList<>();
            coming.forEach((route, before) -> attempt(route, failures, () -> {
                Optional<Block> predecessor =
                        before.map(old -> camel.getRoute(old.id)).flatMap(Block::of);
                predecessor.ifPresent(Block::makeWay);
                introduction.predecessor = predecessor.orElse(null);
                try {
                    start(add(route));
                } finally {
                    introduction.predecessor = null;
                }
                before.ifPresent(replaced::add);
            }));
            replaced.forEach(old -> attempt(old.route, failures, () -> remove(old)));
        } finally {
            ServiceHelper.stopService(holds);
            views.forEach(PlantRoutes::release);
        }
    }

    /** With its last route a leader would resign, and the standby would become a second master. */
    private List<CamelClusterView> keepPlaceInCluster() {
        CamelClusterService cluster = camel.hasService(CamelClusterService.class);
        List<CamelClusterView> views = new ArrayList<>();
        try {
            for (String namespace : cluster == null ? List.<String>of() : List.copyOf(cluster.getNamespaces())) {
                views.add(requireNonNull(cluster).getView(namespace));
            }
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
        return views;
    }

    private static void release(CamelClusterView view) {
        try {
            view.getClusterService().releaseView(view);
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
    }

    /** Also gives the running routes the new labels, which the new routes would contradict otherwise. */
    private Optional<Producer> hold(Succession succession) {
        SingleDpEndpoint next = Endpoints.copy(succession.next().endpoint(), Endpoints.componentOf(camel));
        Labels before = requireNonNull(succession.before()).terms().labels();
        // No labels contradict none, and are what the endpoints of route files have as a rule.
        if (before.name() != null || !before.zoneNames().isEmpty()) {
            Endpoints.claimantOf(next).relabel(before);
        }
        // A standby must not take it over.
        if (next.status().isEmpty()) {
            return Optional.empty();
        }
        Producer hold = next.createProducer();
        hold.start();
        return Optional.of(hold);
    }

    private static void attempt(PlantRoute route, List<String> failures, ThrowingRunnable<Exception> step) {
        try {
            step.run();
        } catch (Exception e) {
            failures.add(route.controller().place() + ": the route " + route.name() + " could not be changed: "
                    + Failure.oneLine(e));
        }
    }

    private Added add(PlantRoute route) throws Exception {
        String id = route.name();
        for (int number = 2; model.getRouteDefinition(id) != null; number++) {
            id = route.name() + "-" + number;
        }
        Added fresh = new Added(id, route, Endpoints.copy(route.controller().endpoint(), Endpoints.componentOf(camel)));
        added.add(fresh);
        register(fresh.endpoint);
        try {
            route.addTo(camel, id, fresh.endpoint.getEndpointUri());
            if (!camel.isStarted()) {
                model.startRouteDefinitions(List.of(model.getRouteDefinition(id)));
            }
        } catch (Exception e) {
            remove(fresh);
            throw e;
        }
        return fresh;
    }

    /** Outside the set-up of routes, Camel puts an endpoint into a cache that keeps it even after its removal. */
    private void register(Endpoint endpoint) throws Exception {
        camel.getCamelContextExtension().setupRoutes(/* done= */ false);
        try {
            camel.addEndpoint(endpoint.getEndpointUri(), endpoint);
        } finally {
            camel.getCamelContextExtension().setupRoutes(/* done= */ true);
        }
    }

    /** A cluster's policy starts it by itself, and only on the leader. */
    private void start(Added fresh) throws Exception {
        RouteController routes = camel.getRouteController();
        boolean isInUse = fresh.endpoint.status().isPresent();
        if (camel.hasService(CamelClusterService.class) == null) {
            // A supervisor turns the context's own starting off.
            boolean isToRun = isInUse || camel.isAutoStartup() || routes.isSupervising();
            try {
                if (isToRun && !routes.getRouteStatus(fresh.id).isStarted()) {
                    routes.startRoute(fresh.id);
                }
            } catch (Exception e) {
                remove(fresh);
                throw e;
            }
        } else if (isInUse) {
            long end = System.nanoTime() + TIME_FOR_CLUSTER.toNanos();
            while (!routes.getRouteStatus(fresh.id).isStarted() && System.nanoTime() - end < 0) {
                Thread.sleep(10);
            }
        }
    }

    private void remove(Added old) throws Exception {
        RouteDefinition definition = model.getRouteDefinition(old.id);
        if (definition != null) {
            model.removeRouteDefinition(definition);
        }
        camel.removeEndpoint(old.endpoint);
        added.remove(old);
    }
}
