// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The opening handshake of a WebSocket, with the checks of RFC 6455, section 4.1. */
record Upgrade(BrokerUrl url, Map<String, String> ownHeaders, String key) {
    private static final int MOST_HEADER_BYTES = 1 << 16;
    private static final String KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    private static final String PROTOCOL = "Sec-WebSocket-Protocol";

    static Upgrade of(BrokerUrl url, Map<String, String> ownHeaders) {
        return new Upgrade(url, ownHeaders, base64(WebSocket.random(16)));
    }

    void negotiate(InputStream in, OutputStream out) throws IOException {
        out.write(request().getBytes(UTF_8));
        List<String> lines = readHead(new DataInputStream(in));
        String status = lines.get(0);
        if (!status.matches("HTTP/\\S+ 101( .*)?")) {
            throw new RefusedException("the server refused the WebSocket (" + WebSocket.printable(status)
                    + "); check the port and the path in the URL, and any login that a proxy wants");
        }
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        lines.stream()
                .skip(1)
                .map(line -> line.split(":", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> headers.merge(parts[0].strip(), parts[1].strip(), (one, other) -> one + "," + other));
        require("Upgrade", words(headers, "Upgrade").equals(List.of("websocket")));
        require("Connection", words(headers, "Connection").contains("upgrade"));
        require("Sec-WebSocket-Accept", proof().equals(headers.get("Sec-WebSocket-Accept")));
        require(
                "Sec-WebSocket-Extensions",
                words(headers, "Sec-WebSocket-Extensions").isEmpty());
        List<String> offered = new ArrayList<>(words(ownHeaders, PROTOCOL));
        offered.add("mqtt");
        require(PROTOCOL, offered.containsAll(words(headers, PROTOCOL)));
    }

    private String request() {
        StringBuilder request = new StringBuilder("GET " + url.path() + " HTTP/1.1\r\n");
        BiConsumer<String, String> add = (name, value) -> request.append(name + ": " + value + "\r\n");
        add.accept("Host", url.port() == 80 ? url.host() : url.host() + ":" + url.port());
        add.accept("Upgrade", "websocket");
        add.accept("Connection", "Upgrade");
        add.accept("Sec-WebSocket-Key", key);
        add.accept(PROTOCOL, "mqtt");
        add.accept("Sec-WebSocket-Version", "13");
        if (url.user() != null) {
            String login = url.user() + ":" + requireNonNullElse(url.password(), "");
            add.accept("Authorization", "Basic " + base64(login.getBytes(UTF_8)));
        }
        ownHeaders.forEach(add);
        return request + "\r\n";
    }

    private static List<String> readHead(DataInputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
            require("as a whole", head.length() < MOST_HEADER_BYTES);
            head.append((char) in.readUnsignedByte());
        }
        return List.of(head.toString().split("\r\n", -1));
    }

    private static List<String> words(Map<String, String> headers, String name) {
        return Stream.of(headers.getOrDefault(name, "").split(","))
                .map(word -> word.strip().toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    private static void require(String header, boolean isRight) throws RefusedException {
        if (!isRight) {
            throw new RefusedException("the server's answer opens no WebSocket for MQTT (the header " + header
                    + " is wrong or missing); check the path in the URL, and that a proxy passes WebSockets on");
        }
    }

    private String proof() throws IOException {
        try {
            return base64(MessageDigest.getInstance("SHA-1").digest((key + KEY_SUFFIX).getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IOException(e);
        }
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    /** Without the headers, which may hold a token. */
    @Override
    public String toString() {
        return url.toString();
    }
}
