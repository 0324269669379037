// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** An answer, with any headers besides the usual ones. */
public record Response(int status, String type, String body, Map<String, String> headers) {
    private static final ObjectMapper JSON = new ObjectMapper();

    public Response(int status, String type, String body) {
        this(status, type, body, Map.of());
    }

    static Response text(int status, String body) {
        return new Response(status, "text/plain", body + "\n");
    }

    public static Response json(int status, Object value) {
        try {
            return new Response(status, "application/json", JSON.writeValueAsString(value));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Response with(String header, String value) {
        return new Response(status, type, body, Map.of(header, value));
    }

    void sendTo(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] bytes = body.getBytes(StandardCharsets.UTF_8);
            headers.forEach(exchange.getResponseHeaders()::set);
            exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            exchange.getResponseHeaders().set("Content-Security-Policy", "default-src 'self'; img-src data:");
            boolean head = exchange.getRequestMethod().equals("HEAD");
            exchange.sendResponseHeaders(status, head ? -1 : bytes.length);
            if (!head) {
                exchange.getResponseBody().write(bytes);
                // Closing first reads on in a body that was refused, which the client may never send.
                exchange.getResponseBody().flush();
            }
        }
    }
}
