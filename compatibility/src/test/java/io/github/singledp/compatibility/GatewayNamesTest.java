// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import static io.github.singledp.compatibility.Launched.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the programs around a gateway read, as the demo and the example routes really produce it. */
class GatewayNamesTest {
    private static final Pattern LABEL = Pattern.compile("[{,](\\w+)=\"");
    private static final String COMMAND_TOPIC = "singledp/demo/5/command";

    @TempDir
    private Path folder;

    @Test
    void topics() throws IOException, MqttException {
        Set<String> heard = ConcurrentHashMap.newKeySet();
        try (Launched demo = Launched.demo(folder)) {
            String broker = "tcp://127.0.0.1:" + demo.printed("mosquitto_sub .*-p (\\d+) ");
            MqttClient live = subscriber(broker, heard);
            byte[] command = "{\"read\": \"setpoint1\"}".getBytes(StandardCharsets.UTF_8);
            eventually().untilAsserted(() -> {
                live.publish(COMMAND_TOPIC, command, 1, false);
                assertThat(heard).anyMatch(name -> name.endsWith("/result"));
            });
            end(live);
            // A broker tells only a new subscriber what is retained.
            eventually().untilAsserted(() -> {
                end(subscriber(broker, heard));
                assertThat(heard).anyMatch(name -> name.endsWith("/state retained"));
                assertThat(heard).anyMatch(name -> name.endsWith("/status retained"));
            });
        }
        Names names = new Names();
        heard.forEach(names::add);
        names.assertListedIn("topics");
    }

    /** Returns after a message of its own has come back, and with it all that the broker had retained. */
    private static MqttClient subscriber(String broker, Set<String> heard) throws MqttException {
        String id = MqttClient.generateClientId();
        MqttClient client = new MqttClient(broker, id, new MemoryPersistence());
        Set<String> echoes = ConcurrentHashMap.newKeySet();
        client.connect();
        client.subscribe("#", 1, (topic, message) -> {
            if (topic.startsWith("echo/")) {
                echoes.add(topic);
            } else {
                String name = topic.replaceAll("/\\d+/", "/ADDRESS/");
                heard.add(name);
                if (message.isRetained()) {
                    heard.add(name + " retained");
                }
            }
        });
        client.publish("echo/" + id, new byte[] {1}, 1, false);
        eventually().until(() -> echoes.contains("echo/" + id));
        return client;
    }

    private static void end(MqttClient client) throws MqttException {
        client.disconnect(0);
        client.close();
    }

    @Test
    void recordsAndThePage() throws IOException {
        Path routes = Path.of("..", "examples", "routes").toAbsolutePath();
        Files.writeString(folder.resolve("plant.properties"), "camel.component.singledp.name=Mould 7");
        try (Launched gateway = new Launched(
                folder,
                "run",
                routes.resolve("files.yaml").toString(),
                routes.resolve("database.yaml").toString(),
                "--properties",
                "plant.properties",
                "--http-port",
                "0")) {
            gateway.printed("(Live page)");
            eventually().until(() -> !gateway.get("ready").isEmpty());
            eventually().until(this::columns, columns -> true).assertListedIn("columns");
            metrics(gateway.get("metrics")).assertListedIn("metrics");
            Names status = new Names();
            status.addFields("status", new ObjectMapper().readTree(gateway.get("status.json")), "image");
            status.assertListedIn("status");
        }
    }

    /** Fails until all are there. */
    private Names columns() throws IOException, SQLException {
        Names names = new Names();
        List<Path> files;
        try (Stream<Path> listing = Files.list(folder.resolve("data"))) {
            files = listing.filter(file -> file.toString().matches(".*\\.(csv|jsonl)"))
                    .toList();
        }
        for (Path file : files) {
            String name = "data/" + file.getFileName().toString().replaceAll("\\d{4}-\\d\\d-\\d\\d", "DAY");
            String firstLine = Files.readAllLines(file).get(0);
            // The order of a CSV file's columns is part of its format.
            names.add(name.endsWith(".csv") ? name + " " + firstLine : name);
        }
        if (files.size() < 2 || !Files.exists(folder.resolve("singledp.db"))) {
            throw new IOException("not all are written yet: " + files);
        }
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("singledp.db"));
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery("SELECT * FROM zone_sample")) {
            for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                names.add("singledp.db zone_sample " + rows.getMetaData().getColumnName(column));
            }
        }
        return names;
    }

    private static Names metrics(String text) {
        Names names = new Names();
        for (String line : text.lines().toList()) {
            if (line.startsWith("# TYPE ")) {
                names.add(line.substring("# TYPE ".length()));
            } else if (!line.startsWith("#")) {
                LABEL.matcher(line)
                        .results()
                        .forEach(label -> names.add(line.substring(0, line.indexOf('{')) + " by " + label.group(1)));
            }
        }
        return names;
    }
}
