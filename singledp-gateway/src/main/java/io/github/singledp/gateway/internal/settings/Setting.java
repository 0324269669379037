package io.github.singledp.gateway.internal.settings;

import java.util.ArrayList;
import java.util.List;

/** The table of the gateway's properties. An empty default means that there is none, or that the description tells it. */
public record Setting<T>(String name, Type<T> type, String byDefault, String description) {
    private static final List<Setting<?>> ALL = new ArrayList<>();
    private static final Type<Integer> COUNT = new Type.WholeNumber(1, 99_999);

    public static final Setting<String> LINE =
            of("plant.line", Type.TEXT, "demo", "The name of this gateway, in its topics and rows.");
    public static final Setting<String> FOLDER = of("plant.folder", Type.TEXT, "data", "Where the day files go.");
    public static final Setting<Integer> KEEP_DAYS =
            of("plant.keepDays", COUNT, "", "Rows and files that are older than this are deleted.");
    public static final Setting<String> STORE = of(
            "plant.store",
            Type.TEXT,
            "singledp-store",
            "The folder in which messages wait for their destination. If empty, they wait in memory only.");
    public static final Setting<Integer> STORE_MEGABYTES = of(
            "plant.storeMegabytes",
            new Type.WholeNumber(1, 999_999),
            "100",
            "How much may wait for each destination. The file can be twice as large.");

    public static final Setting<String> CA_FILE = of(
            "mqtt.caFile",
            Type.TEXT,
            "",
            "A PEM file with the certificates that vouch for the broker, in place of Java's list.");
    public static final Setting<String> CERT_FILE =
            of("mqtt.certFile", Type.TEXT, "", "The gateway's PEM certificate, if the broker wants one.");
    public static final Setting<String> KEY_FILE =
            of("mqtt.keyFile", Type.TEXT, "", "The PEM key of that certificate, without a passphrase.");
    public static final Setting<String> ALPN = of(
            "mqtt.alpn",
            Type.TEXT,
            "",
            "The protocol to ask for in the TLS handshake, if the broker needs one (ALPN).");
    public static final Setting<Boolean> RETAIN =
            of("mqtt.retain", Type.FLAG, "true", "Set it to false for a broker without retained messages.");
    public static final Setting<String> BACKLOG = of(
            "mqtt.backlog",
            new Type.OneOf(List.of("state", "history")),
            "state",
            "The topic for the images from an outage: state or history.");
    public static final Setting<Integer> BACKLOG_RATE = of(
            "mqtt.backlogRate",
            COUNT,
            "100",
            "How many old images are sent in a second. On the topic state, there is no limit unless you set this.");

    public static final Setting<String> GROUP = of("sparkplug.group", Type.TEXT, "singledp", "The group.");
    public static final Setting<String> NODE =
            of("sparkplug.node", Type.TEXT, "", "The edge node. By default it is plant.line.");
    public static final Setting<String> PRIMARY_HOST =
            of("sparkplug.primaryHost", Type.TEXT, "", "A host to wait for. While it is offline, the node is too.");
    public static final Setting<String> NODE_CLIENT_ID = of(
            "sparkplug.clientId",
            Type.TEXT,
            "",
            "By default it is made from group and node, or is the bridge's client id with -sparkplug.");

    public static final Setting<String> DB_URL =
            of("db.url", Type.TEXT, "jdbc:sqlite:singledp.db", "The JDBC URL of an SQLite or PostgreSQL database.");
    public static final Setting<String> DB_USER = of("db.user", Type.TEXT, "", "The user to log in as.");
    public static final Setting<String> DB_PASSWORD = of("db.password", Type.SECRET, "", "That user's password.");
    public static final Setting<String> DATA_SOURCE = of(
            "db.dataSource", Type.TEXT, "", "In your own application, the name of a bean to use in place of db.url.");

    private static <T> Setting<T> of(String name, Type<T> type, String byDefault, String description) {
        Setting<T> setting = new Setting<>(name, type, byDefault, description);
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
