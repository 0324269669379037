// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a broker listens. {@code java.net.URI} would refuse a host name with an underscore. */
record BrokerUrl(
        Scheme scheme,
        String host,
        int port,
        String path,
        @Nullable String user,
        @Nullable String password) {
    private static final String ADDRESS = "(?<host>[\\w.-]+|\\[[\\w:.%]+])(?::(?<port>\\d{1,5}))?(?<path>[/?]\\S*)?";

    /** The later forms are for a WebSocket path with an at sign, and for a password with a slash. */
    private static final List<Pattern> FORMS = List.of(
            Pattern.compile("(?<scheme>\\w+)://(?:(?<login>[^/]*)@)?" + ADDRESS.replace("\\S*", "[^\\s@]*")),
            Pattern.compile("(?<scheme>(?i)wss?)://(?:(?<login>[^/]*)@)?" + ADDRESS),
            Pattern.compile("(?<scheme>\\w+)://(?<login>.*)@" + ADDRESS));

    enum Scheme {
        TCP(1883, false, false),
        MQTT(1883, false, false),
        SSL(8883, true, false),
        MQTTS(8883, true, false),
        WS(80, false, true),
        WSS(443, true, true);

        final int usualPort;
        final boolean hasTls;
        final boolean hasWebSocket;

        Scheme(int usualPort, boolean hasTls, boolean hasWebSocket) {
            this.usualPort = usualPort;
            this.hasTls = hasTls;
            this.hasWebSocket = hasWebSocket;
        }
    }

    /** The error does not quote the text, which may hold a password. */
    static BrokerUrl parse(String text) {
        Matcher parts = FORMS.stream()
                .map(form -> form.matcher(text.strip()))
                .filter(Matcher::matches)
                .findFirst()
                .orElseThrow(BrokerUrl::invalid);
        Scheme scheme = Stream.of(Scheme.values())
                .filter(each -> each.name().equalsIgnoreCase(parts.group("scheme")))
                .findFirst()
                .orElseThrow(BrokerUrl::invalid);
        int port = parts.group("port") == null ? scheme.usualPort : Integer.parseInt(parts.group("port"));
        if (port < 1 || port > 0xFFFF) {
            throw invalid();
        }
        String[] login = parts.group("login") == null
                ? new String[0]
                : parts.group("login").split(":", 2);
        String path = requireNonNullElse(parts.group("path"), "");
        return new BrokerUrl(
                scheme,
                parts.group("host"),
                port,
                path.startsWith("/") ? path : "/mqtt" + path,
                login.length > 0 ? decoded(login[0]) : null,
                login.length > 1 ? decoded(login[1]) : null);
    }

    /** A percent sign that begins no escape stands for itself. */
    private static String decoded(String text) {
        return URLDecoder.decode(
                text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
    }

    private static IllegalArgumentException invalid() {
        return new IllegalArgumentException(
                "the broker's URL is not valid; mqtt.url or " + PahoSettings.PREFIX
                        + "brokerUrl is written as in tcp://localhost:1883, or with mqtt, ssl, mqtts, ws or wss in place of tcp");
    }

    /** False for an IP address. */
    boolean hasName() {
        return !host.matches("[\\d.]+|\\[.*");
    }

    /** Java's TLS takes no underscore, as a client or as a server. */
    boolean hasNameThatJavaRefuses() {
        return hasName() && host.contains("_");
    }

    /** Without the brackets of an IPv6 address. */
    String bareHost() {
        return host.replaceAll("[\\[\\]]", "");
    }

    /** Without the login and the path, which may hold a token. */
    @Override
    public String toString() {
        return scheme.name().toLowerCase(Locale.ROOT) + "://" + host + ":" + port;
    }
}
