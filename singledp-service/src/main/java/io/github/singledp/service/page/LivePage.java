// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerStatus;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.service.journal.Journal;
import io.github.singledp.service.journal.JournalEntry;
import io.github.singledp.service.journal.Words;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The read-only page, its data, the metrics and the readiness probe. */
public final class LivePage implements WebServer.Handler, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LivePage.class);
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> FILES = Map.ofEntries(
            entry("/", "/page/index.html"),
            entry("/page.js", "/page/page.js"),
            entry("/wording.js", "/page/wording.js"),
            entry("/trend.js", "/page/trend.js"),
            entry("/page.css", "/page/page.css"),
            entry("/uplot.js", UPLOT + "uPlot.iife.min.js"),
            entry("/uplot.css", UPLOT + "uPlot.min.css"));
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css");
    /** The page asks every second. */
    private static final Duration NEXT_POLL = Duration.ofMillis(1500);

    private static final String TRENDS_OF = "controller=";

    private final History history = new History();
    private final ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
    private final Shown service;
    private final Journal journal;
    private final Onsets onsets;
    private volatile long polledAt = System.nanoTime() - NEXT_POLL.toNanos();

    @SuppressWarnings("FutureReturnValueIgnored") // The sampling throws nothing, and ends with the page.
    public LivePage(Shown service, Journal journal, Onsets onsets) {
        this.service = service;
        this.journal = journal;
        this.onsets = onsets;
        sampler.scheduleWithFixedDelay(this::sample, 0, History.STEP.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void sample() {
        try {
            history.record(service.controllers(), System.nanoTime());
        } catch (RuntimeException e) {
            LOG.debug("Leaving a sample out of the trends", e);
        }
    }

    @Override
    public CompletableFuture<Response> respond(HttpExchange request) throws IOException {
        return CompletableFuture.completedFuture(answer(request));
    }

    private Response answer(HttpExchange exchange) throws IOException {
        if (!exchange.getRequestMethod().equals("GET")) {
            return Response.text(405, "This page is read-only.").with("Allow", "GET");
        }
        String path = exchange.getRequestURI().getPath();
        return switch (path) {
            case "/status.json" -> Response.json(200, describe(service.controllers()));
            case "/overview.json" -> Response.json(200, overview());
            case "/history.json" -> trends(exchange.getRequestURI().getQuery());
            case "/metrics" ->
                new Response(
                        200,
                        "text/plain; version=0.0.4",
                        Metrics.text(service.controllers()) + OutboxMetrics.text(service.destinations()));
            case "/ready" -> readiness(service.controllers());
            default -> file(FILES.get(path));
        };
    }

    private Response trends(@Nullable String query) {
        if (query == null || !query.startsWith(TRENDS_OF)) {
            return Response.text(400, "Name the controller, as in history.json?controller=sim%205%20ssc.");
        }
        History.Trends trends = history.of(query.substring(TRENDS_OF.length()), System.nanoTime());
        return Response.json(200, trends);
    }

    private static Response readiness(List<ControllerStatus> controllers) {
        if (controllers.isEmpty()) {
            return Response.text(503, "no route uses a controller");
        }
        return controllers.stream().allMatch(ControllerStatus::online)
                ? Response.text(200, "ready")
                : Response.text(503, "a controller is offline");
    }

    /** All that the page needs in one poll. It is for the page alone, and changes with it. */
    private Map<String, Object> overview() {
        polledAt = System.nanoTime();
        List<Map<String, @Nullable Object>> controllers = service.controllers().stream()
                .map(status -> {
                    Map<String, @Nullable Object> fields = describe(status, List.of());
                    fields.put("since", onsets.of(status));
                    fields.put("units", service.unitsOf(status));
                    return fields;
                })
                .toList();
        return Map.of(
                "controllers", controllers,
                // After the controllers, so that those which a stop has taken away never count as the truth.
                "state", service.state().name().toLowerCase(Locale.ROOT),
                "destinations",
                        service.destinations().stream().map(LivePage::describe).toList(),
                "journalProblem", journal.problem().orElse(""),
                "alarmWords", Words.ALARMS,
                "events", journal.latest().stream().map(LivePage::describe).toList());
    }

    private static Map<String, Object> describe(JournalEntry entry) {
        ControllerEvent event = entry.event();
        return Map.of(
                "millis",
                event.time().toEpochMilli(),
                "port",
                entry.port(),
                "address",
                event.address(),
                "controller",
                Words.controller(event),
                "zone",
                requireNonNullElse(event.zone(), 0),
                "text",
                Words.of(entry));
    }

    /** If the page is open anywhere, this completes after its next poll. So it can tell a stop from a failure. */
    public CompletableFuture<?> nextPoll() {
        return new CompletableFuture<>()
                .completeOnTimeout(
                        null,
                        System.nanoTime() - polledAt < NEXT_POLL.toNanos() ? NEXT_POLL.toMillis() : 0,
                        TimeUnit.MILLISECONDS);
    }

    /** The released form is an array of controllers, so each of them has the gateway's destinations. */
    private List<Map<String, @Nullable Object>> describe(List<ControllerStatus> controllers) {
        List<Map<String, Object>> described =
                service.destinations().stream().map(LivePage::describe).toList();
        return controllers.stream().map(status -> describe(status, described)).toList();
    }

    private static Map<String, Object> describe(Destination destination) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", destination.name());
        fields.put("state", destination.state().name().toLowerCase(Locale.ROOT));
        Optional.ofNullable(destination.problem()).ifPresent(problem -> fields.put("reason", problem));
        fields.put("waiting", destination.counts().waiting());
        fields.put(
                "lost",
                destination.counts().lostMeasurements() + destination.counts().lostEvents());
        return fields;
    }

    private static Map<String, @Nullable Object> describe(
            ControllerStatus status, List<Map<String, Object>> destinations) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("port", status.port());
        fields.put("address", status.address());
        fields.put("model", status.model());
        if (status.name() != null) {
            fields.put("name", status.name());
        }
        fields.put("image", status.image());
        fields.put("cycleMicros", status.cycleTime().toNanos() / 1000);
        fields.putAll(status.counters());
        fields.put("destinations", destinations);
        return fields;
    }

    private static Response file(@Nullable String resource) throws IOException {
        if (resource == null) {
            return Response.text(404, "Not found.");
        }
        String type = requireNonNull(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1)));
        return new Response(200, type, TextFiles.resource(resource));
    }

    @Override
    public void close() {
        sampler.shutdownNow();
    }
}
