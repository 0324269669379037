package io.github.singledp.cli.page;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.github.singledp.ControllerStatus;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.cli.terminal.TextFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The read-only page, its data, the metrics and the readiness probe. */
public final class LivePage implements AutoCloseable {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> FILES = Map.ofEntries(
            entry("/", "/page/index.html"),
            entry("/page.js", "/page/page.js"),
            entry("/page.css", "/page/page.css"),
            entry("/uplot.js", UPLOT + "uPlot.iife.min.js"),
            entry("/uplot.css", UPLOT + "uPlot.min.css"));
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css");
    private static final Pattern LOOPBACK_HOST = Pattern.compile("(?i)(localhost|127(\\.\\d+){3}|\\[::1])(:\\d+)?");

    private record Response(int status, String type, String body) {
        static Response text(int status, String body) {
            return new Response(status, "text/plain", body + "\n");
        }
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ObjectMapper json = new ObjectMapper();

    private LivePage(HttpServer server) {
        this.server = server;
    }

    public static LivePage bind(String host, int port) {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(host, port), 0);
            LivePage page = new LivePage(server);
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

    public void serve(Supplier<List<ControllerStatus>> controllers) {
        server.createContext("/", exchange -> {
            try (exchange) {
                send(exchange, respond(exchange, controllers));
            }
        });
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
        // Otherwise any web site could read the page through a name of its own that points at loopback.
        if (server.getAddress().getAddress().isLoopbackAddress()
                && host != null
                && !LOOPBACK_HOST.matcher(host).matches()) {
            return Response.text(403, "This page answers to localhost only; see --http-host.");
        }
        if (!exchange.getRequestMethod().equals("GET")) {
            exchange.getResponseHeaders().set("Allow", "GET");
            return Response.text(405, "This page is read-only.");
        }
        String path = exchange.getRequestURI().getPath();
        return switch (path) {
            case "/status.json" ->
                new Response(
                        200,
                        "application/json",
                        json.writeValueAsString(controllers.get().stream()
                                .map(LivePage::describe)
                                .toList()));
            case "/metrics" -> new Response(200, "text/plain; version=0.0.4", Metrics.text(controllers.get()));
            case "/ready" ->
                controllers.get().stream().allMatch(ControllerStatus::online)
                        ? Response.text(200, "ready")
                        : Response.text(503, "a controller is offline");
            default -> file(FILES.get(path));
        };
    }

    private static Map<String, @Nullable Object> describe(ControllerStatus status) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("port", status.port());
        fields.put("address", status.address());
        fields.put("model", status.model());
        fields.put("image", status.image());
        fields.put("cycleMicros", status.cycleTime().toNanos() / 1000);
        fields.putAll(status.counters());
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
        threads.shutdownNow();
    }
}
