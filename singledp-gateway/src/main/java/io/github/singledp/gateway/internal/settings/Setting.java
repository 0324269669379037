// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import static io.github.singledp.gateway.internal.settings.Template.DATABASE;
import static io.github.singledp.gateway.internal.settings.Template.FILES;
import static io.github.singledp.gateway.internal.settings.Template.MQTT;
import static io.github.singledp.gateway.internal.settings.Template.SPARKPLUG;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The table of the gateway's properties.
 *
 * @param readBy the templates whose routes take a new value when they are made anew; none if it is read once, at the start
 * @param byDefault empty if there is none, or if the description tells it
 */
public record Setting<T>(String name, Set<Template> readBy, Type<T> type, String byDefault, String description) {
    private static final List<Setting<?>> ALL = new ArrayList<>();
    private static final Set<Template> ONCE = Set.of();
    private static final Set<Template> BY_BROKERS = Set.of(MQTT, SPARKPLUG);
    private static final Set<Template> BY_STORES = Set.of(MQTT, SPARKPLUG, DATABASE);
    private static final Type<Integer> COUNT = new Type.WholeNumber(1, 99_999);

    public static final Setting<String> LINE =
            of("plant.line", BY_STORES, Type.TEXT, "demo", "The name of this service, in its topics and rows.");
    public static final Setting<String> FOLDER =
            of("plant.folder", Set.of(FILES), Type.TEXT, "data", "Where the day files go.");
    public static final Setting<Integer> KEEP_DAYS = of(
            "plant.keepDays",
            Set.of(FILES, DATABASE),
            COUNT,
            "",
            "Rows and files that are older than this are deleted.");
    public static final Setting<Boolean> EVENTS = of(
            "plant.events",
            Set.of(MQTT, FILES, DATABASE),
            Type.FLAG,
            "false",
            "Whether events go to MQTT, files and the database too. In a plant file, the default is true.");
    public static final Setting<Integer> JOURNAL_EVENTS = of(
            "plant.journalEvents",
            ONCE,
            new Type.WholeNumber(1000, 100_000_000),
            "250000",
            "How many events the journal keeps. Each takes about 250 bytes.");
    public static final Setting<String> STORE = of(
            "plant.store",
            ONCE,
            Type.TEXT,
            "singledp-store",
            "The folder for the journal, and for messages that wait for their destination. If empty, both are in memory only.");
    public static final Setting<Integer> STORE_MEGABYTES = of(
            "plant.storeMegabytes",
            BY_STORES,
            new Type.WholeNumber(1, 999_999),
            "100",
            "How much may wait for each destination. The file can be twice as large.");

    public static final Setting<String> MQTT_URL = of(
            "mqtt.url",
            BY_BROKERS,
            Type.TEXT,
            "tcp://localhost:1883",
            "The broker. tcp:// and mqtt:// are plain, ssl:// and mqtts:// use TLS, and ws:// and wss:// a WebSocket.");
    public static final Setting<String> MQTT_USER =
            of("mqtt.user", BY_BROKERS, Type.TEXT, "", "The user to log in as.");
    public static final Setting<String> MQTT_PASSWORD =
            of("mqtt.password", BY_BROKERS, Type.SECRET, "", "That user's password.");
    public static final Setting<String> CLIENT_ID = of(
            "mqtt.clientId", BY_BROKERS, Type.TEXT, "", "No other client may use the same. By default it is random.");
    public static final Setting<Integer> KEEP_ALIVE = of(
            "mqtt.keepAlive",
            BY_BROKERS,
            new Type.WholeNumber(0, 0xFFFF),
            "60",
            "Seconds of silence before the connection is checked.");
    public static final Setting<String> CA_FILE = of(
            "mqtt.caFile",
            BY_BROKERS,
            Type.TEXT,
            "",
            "A PEM file with the certificates that vouch for the broker, in place of Java's list.");
    public static final Setting<String> CERT_FILE =
            of("mqtt.certFile", BY_BROKERS, Type.TEXT, "", "The service's PEM certificate, if the broker wants one.");
    public static final Setting<String> KEY_FILE =
            of("mqtt.keyFile", BY_BROKERS, Type.TEXT, "", "The PEM key of that certificate, without a passphrase.");
    public static final Setting<String> ALPN = of(
            "mqtt.alpn",
            BY_BROKERS,
            Type.TEXT,
            "",
            "The protocol to ask for in the TLS handshake, if the broker needs one (ALPN).");
    public static final Setting<Boolean> RETAIN = of(
            "mqtt.retain", Set.of(MQTT), Type.FLAG, "true", "Set it to false for a broker without retained messages.");
    public static final Setting<String> BACKLOG = of(
            "mqtt.backlog",
            Set.of(MQTT),
            new Type.OneOf(List.of("state", "history")),
            "state",
            "The topic for the images from an outage: state or history.");
    public static final Setting<Integer> BACKLOG_RATE = of(
            "mqtt.backlogRate",
            BY_BROKERS,
            COUNT,
            "100",
            "How many old images are sent in a second. On the topic state, there is no limit unless you set this.");

    public static final Setting<String> GROUP =
            of("sparkplug.group", Set.of(SPARKPLUG), Type.TEXT, "singledp", "The group.");
    public static final Setting<String> NODE =
            of("sparkplug.node", Set.of(SPARKPLUG), Type.TEXT, "", "The edge node. By default it is plant.line.");
    public static final Setting<String> PRIMARY_HOST = of(
            "sparkplug.primaryHost",
            Set.of(SPARKPLUG),
            Type.TEXT,
            "",
            "A host to wait for. While it is offline, the node is too.");
    public static final Setting<String> NODE_CLIENT_ID = of(
            "sparkplug.clientId",
            Set.of(SPARKPLUG),
            Type.TEXT,
            "",
            "By default it is made from group and node, or is the bridge's client id with -sparkplug.");

    public static final Setting<String> DB_URL = of(
            "db.url",
            Set.of(DATABASE),
            Type.TEXT,
            "jdbc:sqlite:singledp.db",
            "The JDBC URL of an SQLite or PostgreSQL database.");
    public static final Setting<String> DB_USER =
            of("db.user", Set.of(DATABASE), Type.TEXT, "", "The user to log in as.");
    public static final Setting<String> DB_PASSWORD =
            of("db.password", Set.of(DATABASE), Type.SECRET, "", "That user's password.");
    public static final Setting<String> DATA_SOURCE = of(
            "db.dataSource",
            Set.of(DATABASE),
            Type.TEXT,
            "",
            "In your own application, the name of a bean to use in place of db.url.");

    public static final Setting<Integer> OPCUA_PORT = of(
            "opcua.port",
            Set.of(Template.OPCUA),
            new Type.WholeNumber(1, 0xFFFF),
            "4840",
            "The port of the OPC UA server.");
    public static final Setting<String> OPCUA_HOST =
            of("opcua.host", Set.of(Template.OPCUA), Type.TEXT, "127.0.0.1", "The address on which it listens.");
    public static final Setting<String> OPCUA_SECURITY = of(
            "opcua.security",
            Set.of(Template.OPCUA),
            new Type.OneOf(List.of("required", "optional")),
            "",
            "With optional, there is also an endpoint without security. That is the default on loopback, and required elsewhere.");

    public static final Setting<Integer> HTTP_PORT = of(
            "http.port",
            ONCE,
            new Type.WholeNumber(0, 0xFFFF),
            "",
            "The port of the live page and the API. Without one, there is neither.");
    public static final Setting<String> HTTP_HOST =
            of("http.host", ONCE, Type.TEXT, "127.0.0.1", "The address on which the page listens.");
    public static final Setting<String> HTTP_ALLOW_HOST = of(
            "http.allowHost",
            ONCE,
            Type.TEXT,
            "",
            "Host names that the page answers to besides localhost, separated by commas.");

    public static final Setting<String> HTTP_CERT_FILE =
            of("http.certFile", ONCE, Type.TEXT, "", "A PEM certificate. With it, the page and the API use TLS.");
    public static final Setting<String> HTTP_KEY_FILE =
            of("http.keyFile", ONCE, Type.TEXT, "", "The PEM key of that certificate, without a passphrase.");

    /** The settings that are new names for options of {@code camel.component.paho}, which go first. */
    public static final Map<Setting<?>, String> PAHO_OPTIONS = Map.of(
            MQTT_URL,
            "brokerUrl",
            MQTT_USER,
            "userName",
            MQTT_PASSWORD,
            "password",
            CLIENT_ID,
            "clientId",
            KEEP_ALIVE,
            "keepAliveInterval");

    private static <T> Setting<T> of(
            String name, Set<Template> readBy, Type<T> type, String byDefault, String description) {
        Setting<T> setting = new Setting<>(name, readBy, type, byDefault, description);
        ALL.add(setting);
        return setting;
    }

    public static List<Setting<?>> all() {
        return List.copyOf(ALL);
    }

    public T parse(String text) {
        return type.parse(name, text);
    }

    /** As a route file would refer to it. */
    public String placeholder() {
        return "{{" + name + ":" + byDefault + "}}";
    }
}
