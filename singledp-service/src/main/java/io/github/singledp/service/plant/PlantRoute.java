// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.gateway.internal.settings.Template;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.builder.TemplatedRouteBuilder;
import org.jspecify.annotations.Nullable;

/**
 * One route that a plant file asks for.
 *
 * @param template null for the route that only keeps a controller without destinations running
 */
record PlantRoute(PlannedController controller, @Nullable Template template) {
    static List<PlantRoute> allOf(PlannedController controller) {
        return controller.to().isEmpty()
                ? List.of(new PlantRoute(controller, null))
                : controller.to().stream()
                        .map(template -> new PlantRoute(controller, template))
                        .toList();
    }

    String name() {
        return (template == null ? "controller" : template.toString()) + "-"
                + controller.endpoint().getAddress();
    }

    boolean succeeds(PlantRoute other) {
        return template == other.template && controller.isSameAs(other.controller);
    }

    boolean doesTheSameAs(PlantRoute other) {
        return parameters().equals(other.parameters())
                && Endpoints.valuesOf(controller.endpoint()).equals(Endpoints.valuesOf(other.controller.endpoint()));
    }

    private Map<String, Object> parameters() {
        Map<String, Object> parameters = new HashMap<>();
        if (template != null && template.takesCommands()) {
            parameters.put(
                    "commands", Boolean.toString(controller.commandsFrom().contains(template)));
        }
        if (template != null && template.namesDevices() && controller.device() != null) {
            parameters.put("device", controller.device());
        }
        return parameters;
    }

    void addTo(CamelContext camel, String id, String endpointUri) throws Exception {
        if (template == null) {
            RouteBuilder.addRoutes(
                    camel, routes -> routes.from(endpointUri).routeId(id).stop());
        } else {
            TemplatedRouteBuilder.builder(camel, template.id())
                    .routeId(id)
                    .parameters(parameters())
                    .parameter("controller", endpointUri)
                    .add();
        }
    }
}
