// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.model.Spelling;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.service.files.Catalog;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Place;
import io.github.singledp.service.files.RouteFile.Part;
import io.github.singledp.service.plant.Endpoints;
import io.github.singledp.service.plant.Neighbours;
import io.github.singledp.service.support.Failure;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.Route;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.util.ObjectHelper;
import org.apache.camel.util.function.ThrowingRunnable;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/** Has Camel make the routes of the route files one by one, so that each fault is found and has its line. */
record RouteCheck(Configuration files, CamelMain main, CamelContext camel, Neighbours neighbours, Faults faults) {
    private static final Pattern UNKNOWN_OPTIONS = Pattern.compile("Unknown parameters=\\[\\{(.*)}]");
    private static final Pattern OPTION = Pattern.compile("(?:^|\\s)([\\w.-]+)=");
    private static final Pattern PLUS_IN_NAME = Pattern.compile("[?&](name|zoneNames)=(?!RAW)[^&\"'\\n]*\\+");

    /** What a slip in a route for this component is likely to have meant. */
    private static final List<String> USUAL_WORDS = Stream.concat(
                    Stream.of(
                            "from",
                            "route",
                            "uri",
                            "steps",
                            "to",
                            "log",
                            "marshal",
                            "templatedRoute",
                            "routeTemplateRef",
                            "parameters",
                            "name",
                            "value"),
                    Stream.of(Template.values()).map(Template::id))
            .toList();

    void check() {
        files.routeFiles().stream()
                .flatMap(file -> file.parts().stream())
                .sorted(Comparator.comparing(Part::isRoute))
                .forEach(this::check);
    }

    private void check(Part part) {
        PLUS_IN_NAME
                .matcher(part.text())
                .results()
                .forEach(found -> faults.warn(
                        part.placeOf(List.of(found.group())),
                        "in a URI, + stands for a blank; write " + found.group(1) + "=RAW(...), or use a plant file"));
        ModelCamelContext model = (ModelCamelContext) camel;
        Set<RouteDefinition> known = Collections.newSetFromMap(new IdentityHashMap<>());
        known.addAll(model.getRouteDefinitions());
        attempt(part, () -> PluginHelper.getRoutesLoader(camel).loadRoutes(part.resource()));
        for (RouteDefinition definition : List.copyOf(model.getRouteDefinitions())) {
            if (!known.contains(definition)) {
                attempt(part, () -> check(part, definition));
            }
        }
    }

    private void check(Part part, RouteDefinition definition) throws Exception {
        Set<Endpoint> known = Set.copyOf(camel.getEndpoints());
        ((ModelCamelContext) camel).startRouteDefinitions(List.of(definition));
        Route route = main.made().stream()
                .filter(each -> definition.equals(each.getRoute()))
                .findFirst()
                .orElse(null);
        if (route == null) {
            return;
        }
        neighbours.takeTopics(part.placeOf(List.of("singledp:")), route, faults);
        List<Endpoint> used = camel.getEndpoints().stream()
                .filter(each -> !known.contains(each) || each.equals(route.getEndpoint()))
                .toList();
        attempt(part, () -> KameletParameters.requireKnown(used));
        for (Endpoint endpoint : used) {
            if (endpoint instanceof SingleDpEndpoint ours) {
                attempt(part, () -> check(part, route, ours));
            }
        }
    }

    private void check(Part part, Route route, SingleDpEndpoint endpoint) throws Exception {
        Claimant claimant = Endpoints.claimantOf(endpoint);
        neighbours.agree(message -> placeOf(part, message), claimant.terms(), faults);
        // A Kamelet has a route of its own.
        boolean isSource = main.made().stream().map(Route::getEndpoint).anyMatch(endpoint::equals);
        if (isSource) {
            attempt(part, () -> endpoint.createConsumer(exchange -> {}));
        }
        Map<String, Object> parameters = ((RouteDefinition) route.getRoute()).getTemplateParameters();
        if (!isSource
                || (parameters != null
                        && new Settings(camel)
                                .text(String.valueOf(parameters.get("commands")))
                                .equalsIgnoreCase("true"))) {
            attempt(part, endpoint::createProducer);
        }
        claimant.rehearse();
    }

    private void attempt(Part part, ThrowingRunnable<Exception> step) {
        try {
            step.run();
        } catch (Exception | NoClassDefFoundError e) {
            report(part, e);
        }
    }

    private void report(Part part, Throwable failure) {
        String message = Failure.oneLine(AddedClasspath.withCure(failure));
        Matcher unknown = UNKNOWN_OPTIONS.matcher(message);
        MarkedYamlEngineException marked = null;
        for (Throwable cause : ObjectHelper.createExceptionIterable(failure)) {
            marked = cause instanceof MarkedYamlEngineException inner
                            && inner.getProblemMark().isPresent()
                    ? inner
                    : marked;
        }
        if (unknown.find()) {
            Collection<String> options =
                    message.contains("singledp:") ? Catalog.endpointOptions().keySet() : List.of();
            OPTION.matcher(unknown.group(1))
                    .results()
                    .map(found -> found.group(1))
                    .forEach(option -> faults.add(
                            part.placeOf(List.of(option + "=", option + ":")),
                            "unknown option '" + option + "' in the URI; "
                                    + Spelling.didYouMean(option, options, "check its spelling, or remove it")));
        } else if (marked != null) {
            faults.add(
                    part.file().at(marked.getProblemMark().orElseThrow().getLine() + 1),
                    withSuggestion(marked.getCause() == null ? marked.getProblem() : message));
        } else {
            faults.add(placeOf(part, message), withSuggestion(message));
        }
    }

    private static String withSuggestion(String message) {
        String lastWord = message.substring(message.lastIndexOf(' ') + 1);
        return message
                + Spelling.meant(lastWord, USUAL_WORDS)
                        .filter(meant ->
                                !meant.equals(lastWord) && message.matches("(Unknown|Unsupported|Cannot find).*"))
                        .map(meant -> "; did you mean '" + meant + "'?")
                        .orElse("");
    }

    private Place placeOf(Part part, String message) {
        List<String> clues = Stream.concat(
                        OPTION.matcher(message).results().map(found -> found.group(1) + "="), Stream.of("singledp:"))
                .toList();
        return files.placeNamedIn(message).orElse(part.placeOf(clues));
    }
}
