package io.github.singledp.service.page;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.singledp.ControllerStatus;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The read-only page, its data, the metrics and the readiness probe. */
public final class LivePage implements AutoCloseable {
    /** The time that a client has to send its request and to take the answer. */
    public static final Duration REQUEST_LIMIT = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(LivePage.class);
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> FILES = Map.ofEntries(
            entry("/", "/page/index.html"),
            entry("/page.js", "/page/page.js"),
            entry("/page.css", "/page/page.css"),
            entry("/uplot.js", UPLOT + "uPlot.iife.min.js"),
            entry("/uplot.css", UPLOT + "uPlot.min.css"));
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css");
    private static final String TRENDS_OF = "controller=";

    private record Response(int status, String type, String body) {
        static Response text(int status, String body) {
            return new Response(status, "text/plain", body + "\n");
        }
    }

    private final HttpServer server;
    private final AllowedHosts hosts;
    private final RequestThreads threads;
    private final History history = new History();
    private final ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
    private final ObjectMapper json = new ObjectMapper();
    private volatile Supplier<List<Destination>> destinations = List::of;

    private LivePage(HttpServer server, AllowedHosts hosts, Duration requestLimit) {
        this.server = server;
        this.hosts = hosts;
        this.threads = new RequestThreads(requestLimit);
    }

    public static LivePage bind(String host, int port) {
        return bind(host, port, List.of(), REQUEST_LIMIT);
    }

    public static LivePage bind(String host, int port, List<String> allowedHosts, Duration requestLimit) {
        AllowedHosts hosts = new AllowedHosts(allowedHosts);
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(host, port), 0);
            LivePage page = new LivePage(server, hosts, requestLimit);
            server.setExecutor(page.threads);
            server.start();
            return page;
        } catch (IOException | IllegalArgumentException e) {
            throw new Failure(
                    "cannot serve the page on %s:%d (%s); choose another --http-port"
                            .formatted(host, port, e.getMessage()),
                    e);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The sampling throws nothing, and ends with the page.
    public void serve(Supplier<List<ControllerStatus>> controllers, Supplier<List<Destination>> destinations) {
        this.destinations = destinations;
        sampler.scheduleWithFixedDelay(() -> sample(controllers), 0, History.STEP.toMillis(), TimeUnit.MILLISECONDS);
        server.createContext("/", exchange -> {
            try (exchange) {
                send(exchange, respond(exchange, controllers));
            }
        });
    }

    private void sample(Supplier<List<ControllerStatus>> controllers) {
        try {
            history.record(controllers.get(), System.nanoTime());
        } catch (RuntimeException e) {
            LOG.debug("Leaving a sample out of the trends", e);
        }
    }

    public String url() {
        String host = server.getAddress().getHostString();
        return "http://%s:%d/"
                .formatted(
                        host.contains(":") ? "[" + host + "]" : host,
                        server.getAddress().getPort());
    }

    private Response respond(HttpExchange exchange, Supplier<List<ControllerStatus>> controllers) throws IOException {
        String host = exchange.getRequestHeaders().getFirst("Host");
        if (!hosts.admits(host, server.getAddress().getAddress().isLoopbackAddress())) {
            return Response.text(403, "This page answers to localhost only, and to the names of --http-allow-host.");
        }
        if (!exchange.getRequestMethod().equals("GET")) {
            exchange.getResponseHeaders().set("Allow", "GET");
            return Response.text(405, "This page is read-only.");
        }
        String path = exchange.getRequestURI().getPath();
        return switch (path) {
            case "/status.json" ->
                new Response(200, "application/json", json.writeValueAsString(describe(controllers.get())));
            case "/history.json" -> trends(exchange.getRequestURI().getQuery());
            case "/metrics" ->
                new Response(
                        200,
                        "text/plain; version=0.0.4",
                        Metrics.text(controllers.get()) + OutboxMetrics.text(destinations.get()));
            case "/ready" -> readiness(controllers.get());
            default -> file(FILES.get(path));
        };
    }

    private Response trends(@Nullable String query) throws IOException {
        if (query == null || !query.startsWith(TRENDS_OF)) {
            return Response.text(400, "Name the controller, as in history.json?controller=sim%205%20ssc.");
        }
        History.Trends trends = history.of(query.substring(TRENDS_OF.length()), System.nanoTime());
        return new Response(200, "application/json", json.writeValueAsString(trends));
    }

    private static Response readiness(List<ControllerStatus> controllers) {
        if (controllers.isEmpty()) {
            return Response.text(503, "no route uses a controller");
        }
        return controllers.stream().allMatch(ControllerStatus::online)
                ? Response.text(200, "ready")
                : Response.text(503, "a controller is offline");
    }

    /** The released form is an array of controllers, so each of them has the gateway's destinations. */
    private List<Map<String, @Nullable Object>> describe(List<ControllerStatus> controllers) {
        List<Map<String, Object>> described =
                destinations.get().stream().map(LivePage::describe).toList();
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

    private static void send(HttpExchange exchange, Response response) throws IOException {
        byte[] body = response.body().getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", response.type() + "; charset=utf-8");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.getResponseHeaders().set("Content-Security-Policy", "default-src 'self'; img-src data:");
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(response.status(), head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.close();
        sampler.shutdownNow();
    }
}
