// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.internal.wiring.Wiring;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.component.properties.PropertiesComponent;
import org.apache.camel.health.HealthCheckRegistry;

/** The plant file as it runs in a Camel context, from the start through each reload. */
public final class RunningPlant {
    private final CamelContext camel;
    private final PlantRoutes routes;
    private final List<Route> routesOfFiles;
    private final List<Terms> endpointsOfFiles;
    private Map<String, String> values;
    private volatile Plan plan = Plan.NONE;
    private volatile Consumer<Wiring> release = wiring -> {};

    /** What a reload has done, and what of it has failed. Each is a line for the log. */
    public record Changes(List<String> done, List<String> waiting, List<String> failures) {}

    /** In a context that has the routes of the route files, and no others yet. */
    public RunningPlant(CamelContext camel, Configuration files, List<Route> routesOfFiles) {
        this.routesOfFiles = routesOfFiles;
        this.endpointsOfFiles = Endpoints.termsIn(camel.getEndpoints());
        this.camel = camel;
        this.routes = new PlantRoutes(camel);
        this.values = files.values();
    }

    /** Checks these files against the routes of the route files, and changes nothing. */
    public Plan plan(Configuration files, Faults faults) {
        // The context may have properties from other sources too.
        Map<String, String> all = new HashMap<>();
        camel.getPropertiesComponent()
                .loadProperties()
                .forEach((key, value) -> all.put(key.toString(), value.toString()));
        all.keySet().removeAll(values.keySet());
        all.putAll(files.values());
        Place routeFiles = new Place(
                files.routeFiles().stream().map(file -> file.source().name()).collect(Collectors.joining(" or ")), 0);
        return Plan.of(
                files,
                camel,
                new Settings(camel, all),
                Neighbours.of(routeFiles, endpointsOfFiles, routesOfFiles),
                faults);
    }

    /** Before the context starts. */
    public void add(Plan first) throws Exception {
        routes.addAll(first.controllers());
        plan = first;
    }

    /** All that runs with this plan, from the route files too. */
    public Stream<Wiring> wiringsWith(Plan other) {
        return Stream.concat(
                        endpointsOfFiles.stream(), other.controllers().stream().map(PlannedController::terms))
                .map(Terms::wiring);
    }

    /** Those of the plant file as it is meant to run, and those of the route files. */
    public List<SingleDpEndpoint> endpointsOf(ControllerStatus controller) {
        return endpointsAt(controller.address())
                .filter(endpoint -> endpoint.status()
                        .filter(status -> status.port().equals(controller.port()))
                        .isPresent())
                .toList();
    }

    private Stream<SingleDpEndpoint> endpointsAt(int address) {
        return Stream.concat(
                plan.controllers().stream()
                        .map(PlannedController::endpoint)
                        .filter(each -> each.getAddress() == address)
                        .map(each -> Endpoints.copy(each, Endpoints.componentOf(camel))),
                camel.getEndpoints().stream()
                        .filter(each -> each instanceof SingleDpEndpoint ours
                                && ours.getAddress() == address
                                && !routes.owns(each))
                        .map(SingleDpEndpoint.class::cast));
    }

    /** The action must end all use of a controller that a reload releases, besides that by routes. */
    public void beforeRelease(Consumer<Wiring> action) {
        release = action;
    }

    public Plan current() {
        return plan;
    }

    public Changes change(Configuration files, Plan wanted) {
        Changes changes = new Changes(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        SettingsChange settings = SettingsChange.of(camel, values, files);
        changes.waiting.addAll(settings.waiting());
        List<PlannedController> running = plan.controllers();
        List<Succession> successions = wanted.controllers().stream()
                .map(each -> Succession.of(running, each))
                .toList();
        running.stream()
                .filter(old -> wanted.controllers().stream().noneMatch(old::isSameAs))
                .forEach(old -> changes.done.add(old + " is removed"));
        for (Succession each : successions) {
            if (each.before() == null) {
                changes.done.add(each.next() + " is added");
            } else if (!each.staysOnBus()) {
                changes.done.add(each.next() + " is released and taken over again, for its new "
                        + String.join(", ", each.onBus()));
            }
            each.waiting().forEach(option -> changes.waiting.add(option + " of " + each.next()));
        }
        stopCachingRoutes();
        // A right that is taken from a user ends at once.
        plan = new Plan(successions.stream().map(Succession::next).toList(), wanted.users());
        running.stream()
                .filter(old -> successions.stream().noneMatch(each -> each.staysOnBus() && old.equals(each.before())))
                .forEach(old -> release.accept(old.terms().wiring()));
        routes.change(successions, settings.renewed(), () -> set(settings.values()), changes.failures);
        return changes;
    }

    /** Camel's health checks of routes keep the last thousand alive, removed or not. The service does not show them. */
    private void stopCachingRoutes() {
        HealthCheckRegistry health = HealthCheckRegistry.get(camel);
        if (health != null && values.keySet().stream().noneMatch(key -> key.startsWith("camel.health."))) {
            Stream.of("routes", "consumers")
                    .forEach(id -> health.getRepository(id).ifPresent(each -> each.setEnabled(false)));
        }
    }

    private void set(Map<String, String> next) {
        Properties properties = ((PropertiesComponent) camel.getPropertiesComponent()).getInitialProperties();
        Stream.concat(values.keySet().stream(), next.keySet().stream())
                .filter(key -> !Objects.equals(values.get(key), next.get(key)))
                .forEach(key -> properties.compute(key, (same, old) -> next.get(key)));
        values = next;
    }
}
