// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The JDK's server, with what the page and the API share: TLS, the check of the host name, and time limits. */
public final class WebServer implements AutoCloseable {
    /** The time that a client has to send its request, and again to take the answer. */
    public static final Duration REQUEST_LIMIT = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

    /** An answer that comes later holds no thread meanwhile, and that wait has no limit. */
    public interface Handler {
        CompletableFuture<Response> respond(HttpExchange request) throws IOException;
    }

    private static final int MOST_MEBIBYTES_ON_THEIR_WAY = 16;

    private final Semaphore room = new Semaphore(MOST_MEBIBYTES_ON_THEIR_WAY);
    private final HttpServer server;
    private final AllowedHosts hosts;
    private final RequestThreads threads;

    private WebServer(HttpServer server, AllowedHosts hosts, Duration requestLimit) {
        this.server = server;
        this.hosts = hosts;
        this.threads = new RequestThreads(requestLimit);
    }

    public static WebServer bind(
            String host, int port, List<String> allowedHosts, @Nullable SSLContext tls, Duration requestLimit) {
        AllowedHosts hosts = new AllowedHosts(allowedHosts);
        // The server writes head and body apart, so Nagle's algorithm would delay each answer by 40 ms.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        try {
            HttpServer server = tls == null ? HttpServer.create() : withTls(tls);
            server.bind(new InetSocketAddress(host, port), 0);
            WebServer bound = new WebServer(server, hosts, requestLimit);
            server.setExecutor(bound.threads);
            server.start();
            return bound;
        } catch (IOException | IllegalArgumentException e) {
            throw new Failure(
                    "cannot serve the page on %s:%d (%s); choose another --http-port"
                            .formatted(host, port, e.getMessage()),
                    e);
        }
    }

    private static HttpServer withTls(SSLContext tls) throws IOException {
        HttpsServer server = HttpsServer.create();
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        return server;
    }

    public void serve(String path, Handler handler) {
        server.createContext(path, exchange -> {
            if (!hosts.admits(exchange.getRequestHeaders().getFirst("Host"), isOnLoopback())) {
                Response.text(
                                403,
                                "This page answers to localhost only, and to the names of --http-allow-host or http.allowHost.")
                        .sendTo(exchange);
                return;
            }
            CompletableFuture<Response> answer = handler.respond(exchange);
            if (answer.isDone()) {
                send(answer.join(), exchange);
            } else {
                sendLater(answer, exchange);
            }
        });
    }

    /** Clients that are slow to take large answers must not fill the memory with them. */
    private void send(Response response, HttpExchange exchange) throws IOException {
        int mebibytes = Math.min(MOST_MEBIBYTES_ON_THEIR_WAY, response.body().length() >> 20);
        if (!room.tryAcquire(mebibytes)) {
            Response.json(503, Map.of("ok", false, "message", "other large answers are on their way; try again"))
                    .sendTo(exchange);
            return;
        }
        try {
            response.sendTo(exchange);
        } finally {
            room.release(mebibytes);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Every failure ends in the closing of the connection.
    private void sendLater(CompletableFuture<Response> answer, HttpExchange exchange) {
        answer.thenAccept(response -> threads.execute(() -> {
                    try {
                        send(response, exchange);
                    } catch (IOException e) {
                        LOG.debug("The client has hung up", e);
                    }
                }))
                .exceptionally(failure -> {
                    LOG.debug("A request gets no answer", failure);
                    exchange.close();
                    return null;
                });
    }

    private boolean isOnLoopback() {
        return server.getAddress().getAddress().isLoopbackAddress();
    }

    /** Whether others on the network could read what is sent to it. */
    public boolean isExposed() {
        return !isOnLoopback() && !(server instanceof HttpsServer);
    }

    public String url() {
        String host = server.getAddress().getHostString();
        return "%s://%s:%d/"
                .formatted(
                        server instanceof HttpsServer ? "https" : "http",
                        host.contains(":") ? "[" + host + "]" : host,
                        server.getAddress().getPort());
    }

    /** The answers that are on their way get a moment. */
    @Override
    public void close() {
        threads.close();
        server.stop(0);
    }
}
