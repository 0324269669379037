// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.block.Block;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.sharing.Terms;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.camel.Route;
import org.apache.camel.model.RouteDefinition;

/** The endpoints that have been accepted so far. The next one must fit in with them. */
public final class Neighbours {
    private record Neighbour(Place place, Terms terms) {}

    private final List<Neighbour> agreed = new ArrayList<>();
    private final List<Neighbour> listed = new ArrayList<>();
    private final Map<String, Place> topics = new HashMap<>();

    static Neighbours of(Place routeFiles, List<Terms> endpoints, List<Route> routes) {
        Neighbours neighbours = new Neighbours();
        endpoints.forEach(terms -> neighbours.agreed.add(new Neighbour(routeFiles, terms)));
        routes.forEach(route -> neighbours.takeTopics(routeFiles, route, new Faults()));
        return neighbours;
    }

    /** False if the plant file has this controller already. */
    boolean listOnce(Place place, Terms terms, Faults faults) {
        for (Neighbour other : listed) {
            if (terms.wiring().isForControllerOf(other.terms.wiring())) {
                faults.add(
                        place,
                        "the controller with the address %s on %s is listed already, on %s; correct the address, or remove one"
                                .formatted(
                                        terms.wiring().controller().address(),
                                        terms.wiring().port(),
                                        other.place.seenFrom(place)));
                return false;
            }
        }
        return listed.add(new Neighbour(place, terms));
    }

    /** One that contradicts another is not accepted, so that one slip is one fault. */
    public void agree(Function<String, Place> placeOfMessage, Terms terms, Faults faults) {
        for (Neighbour other : agreed) {
            List<String> contradictions = terms.contradictions(other.terms);
            for (String message : contradictions) {
                Place place = placeOfMessage.apply(message);
                faults.add(place, message + " (see " + other.place.seenFrom(place) + ")");
            }
            if (!contradictions.isEmpty()) {
                return;
            }
        }
        agreed.add(new Neighbour(placeOfMessage.apply(""), terms));
    }

    /** Does nothing unless the route comes from one of our templates. */
    public void takeTopics(Place place, Route route, Faults faults) {
        Block.of(route).ifPresent(block -> {
            int address = ((SingleDpEndpoint) route.getEndpoint()).getAddress();
            Object device =
                    ((RouteDefinition) route.getRoute()).getTemplateParameters().getOrDefault("device", "+");
            takeTopics(
                    place,
                    block.template(),
                    address,
                    device.equals("+") ? Integer.toString(address) : device.toString(),
                    faults);
        });
    }

    void takeTopics(Place place, Template template, int address, String device, Faults faults) {
        boolean byDevice = template.namesDevices();
        String owner = byDevice ? "the " + template + " device " + device : "the MQTT topics of the address " + address;
        Place first = template.takesCommands() ? topics.putIfAbsent(owner, place) : null;
        if (first != null) {
            faults.add(
                    place,
                    "this controller and the one on " + first.seenFrom(place) + " would share " + owner + "; "
                            + (byDevice
                                    ? "give one of them a device of its own"
                                    : "name each once, and give a second bus a service of its own"));
        }
    }
}
