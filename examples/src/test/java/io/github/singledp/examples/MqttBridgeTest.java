// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.cli.Main;
import io.github.singledp.cli.runner.EmbeddedBroker;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MqttBridgeTest {
    @TempDir
    private Path folder;

    private int port;

    @BeforeEach
    void choosePort() throws IOException {
        port = Ports.free();
    }

    private Launched bridge(String dsl, String properties) throws IOException {
        return dsl.equals("yaml")
                ? Launched.example(folder, "mqtt-bridge.yaml", properties)
                : Launched.java(
                        folder, MqttBridge.class, Files.writeString(folder.resolve("java.properties"), properties));
    }

    private static String shippedProperties() throws IOException {
        return Files.readString(Launched.route("mqtt-bridge.properties"));
    }

    private Launched bridge(String dsl) throws IOException {
        return bridge(dsl, shippedProperties().replace("localhost:1883", "127.0.0.1:" + port));
    }

    private String releasedProperties() throws IOException {
        return Files.readString(Launched.released("mqtt-bridge.properties"))
                .replace("localhost:1883", "127.0.0.1:" + port);
    }

    private String brokerUrl() {
        return "camel.component.paho.brokerUrl=tcp://127.0.0.1:" + port;
    }

    /** In Turkish, where the lower case of the I in {@code keepAliveInterval} is not i. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withTheReleasedPropertiesItSurvivesABrokerThatIsDownAtStartAndThenRestarts(boolean releasedRoutes)
            throws Exception {
        Path routes = releasedRoutes ? Launched.released("mqtt-bridge.yaml") : Launched.route("mqtt-bridge.yaml");
        try (Launched bridge =
                Launched.run(folder, Launched.inLocale("tr", "TR"), List.of(routes), releasedProperties())) {
            bridge.awaitLog("ssc 5 on sim: online");
            for (String setpoint : List.of("91.5", "92.5")) {
                try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                        MqttProbe probe = new MqttProbe(port)) {
                    probe.awaitSetpoint("");
                    probe.command(5, "{'write':'setpoint1','value':" + setpoint + ",'id':'a7'}", false);
                    probe.awaitMessage("5/result {\"ok\":true,\"id\":\"a7\"");
                    probe.command(5, "not json", false);
                    probe.awaitMessage("5/result", "invalid-command");
                    probe.awaitMessage("5/state", "\"setpoint\":" + setpoint);
                    probe.awaitMessage("status", "online");
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"yaml", "java"})
    void theStatusTellsOfEveryEndAndAnOldCommandNeverRunsAgain(String dsl) throws Exception {
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port)) {
            endsAndOldCommands(() -> bridge(dsl));
        }
    }

    private void endsAndOldCommands(Callable<Launched> bridges) throws Exception {
        try (MqttProbe probe = new MqttProbe(port)) {
            try (Launched bridge = bridges.call()) {
                probe.awaitSetpoint("80.0");
                probe.command(5, "{'write':'setpoint1','value':99,'id':'retained'}", true);
                probe.awaitSetpoint("99.0");
                probe.awaitStatus("online");
                // Once a later result has come, the bridge has the broker's word for the write's and will not repeat
                // it.
                probe.awaitSetpoint("99.0");
                bridge.kill();
            }
            probe.awaitStatus("offline");
            probe.command(5, "{'write':'setpoint1','value':98,'id':'while-down'}", false);
            probe.messages().clear();
            try (Launched bridge = bridges.call()) {
                bridge.awaitLog("Ignored an old command");
                probe.awaitSetpoint("80.0");
                probe.awaitMessage("status online");
            }
            probe.awaitStatus("offline");
            assertThat(probe.messages())
                    .noneMatch(message -> message.startsWith("5/result") && !message.contains("read-"));
        }
        try (MqttProbe latecomer = new MqttProbe(port)) {
            latecomer.awaitMessage("5/state retained", "\"quality\":\"good\"");
            latecomer.awaitMessage("status retained offline");
        }
    }

    @Test
    @Tag("services")
    void onMosquittoWithAPasswordAndTls() throws Exception {
        int tlsPort = Ports.free();
        for (String command : List.of(
                "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1",
                "keytool -importcert -noprompt -file cert.pem -keystore ca.p12 -storepass changeit",
                "mosquitto_passwd -b -c passwords gateway secret")) {
            assertThat(new Launched(folder, List.of(command.split(" ", -1))).exitStatus())
                    .as(command)
                    .isZero();
        }
        Files.writeString(
                folder.resolve("mosquitto.conf"), """
                user %s
                per_listener_settings true
                listener %d 127.0.0.1
                allow_anonymous true
                listener %d 127.0.0.1
                password_file passwords
                certfile cert.pem
                keyfile key.pem
                """.formatted(System.getProperty("user.name"), port, tlsPort));
        String properties = Files.readString(Launched.released("mqtt-bridge.properties"))
                .replace("#camel.", "camel.")
                .replace("tcp://localhost:1883", "ssl://127.0.0.1:" + tlsPort)
                .replace("{{env:MQTT_PASSWORD}}", "secret")
                .replace("{{env:TRUST_STORE_PASSWORD}}", "changeit")
                .replace("/etc/singledp/ca.p12", folder.resolve("ca.p12").toString());
        try (Launched mosquitto = new Launched(folder, List.of("mosquitto", "-c", "mosquitto.conf"))) {
            mosquitto.awaitLog("running");
            try (Launched bridge = bridge("yaml", properties.replace("=secret", "=wrong"))) {
                bridge.awaitLog("the broker refused the login");
            }
            try (Launched bridge = bridge("yaml", properties.replaceAll(".*sslClientProps.*", ""))) {
                bridge.awaitLog("a certificate was refused");
            }
            endsAndOldCommands(() -> bridge("yaml", properties));
        }
    }

    private void openssl(String arguments) throws IOException {
        Launched openssl = new Launched(folder, List.of(("openssl " + arguments).split(" ", -1)));
        assertThat(openssl.exitStatus()).as(openssl.log()).isZero();
    }

    @ParameterizedTest
    @Tag("services")
    @CsvSource({
        "genrsa -traditional -out client.key 2048, mqtts",
        "ecparam -name prime256v1 -genkey -out client.key, wss",
        "genpkey -algorithm ed25519 -out client.key, ssl"
    })
    void withPemFilesAndAnUnderscoreInTheHostName(String keyCommand, String scheme) throws Exception {
        int tlsPort = Ports.free();
        openssl(
                "req -x509 -newkey rsa:2048 -nodes -keyout ca.key -out ca.crt -subj /CN=ca -addext subjectAltName=DNS:my_broker");
        openssl(keyCommand);
        openssl("req -x509 -key client.key -CA ca.crt -CAkey ca.key -text -out client.crt -subj /CN=gateway");
        Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost my_broker other_name\n");
        Files.writeString(folder.resolve("mosquitto.conf"), """
                user %s
                allow_anonymous true
                listener %d 127.0.0.1
                listener %d 127.0.0.1
                socket_domain ipv4
                protocol %s
                cafile ca.crt
                certfile ca.crt
                keyfile ca.key
                require_certificate true
                """.formatted(
                        System.getProperty("user.name"), port, tlsPort, scheme.equals("wss") ? "websockets" : "mqtt"));
        String settings = "camel.component.paho.brokerUrl=" + scheme + "://my_broker:" + tlsPort
                + "\nmqtt.caFile=ca.crt\nmqtt.certFile=client.crt\nmqtt.keyFile=client.key";
        Map<String, String> hosts = Map.of("JDK_JAVA_OPTIONS", "-Djdk.net.hosts.file=hosts");
        List<Path> routes = List.of(Launched.route("mqtt-bridge.yaml"));

        try (Launched mosquitto = new Launched(folder, List.of("mosquitto", "-c", "mosquitto.conf"))) {
            mosquitto.awaitLog("running");
            try (MqttProbe probe = new MqttProbe(port);
                    Launched ignored = Launched.run(folder, hosts, routes, settings)) {
                probe.awaitSetpoint("80.0");
            }
            if (scheme.equals("mqtts")) {
                for (List<String> fault : List.of(
                        List.of("my_broker", "other_name", "not for other_name"),
                        List.of("client.key", "ca.key", "key of another certificate"),
                        List.of("mqtt.*=client.*", "", "client certificate"))) {
                    try (Launched bridge =
                            Launched.run(folder, hosts, routes, settings.replaceAll(fault.get(0), fault.get(1)))) {
                        bridge.awaitLog(fault.get(2));
                    }
                }
            }
        }
    }

    @Test
    void thePlainPahoExampleStillPublishes() throws Exception {
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                MqttProbe probe = new MqttProbe(port);
                Launched run = Launched.example(folder, "plain-paho.yaml", brokerUrl())) {
            run.awaitLog("Running");
            probe.awaitMessage("5/state", "\"setpoint\":80.0");
        }
    }

    @Test
    @Tag("services")
    void aClockThatIsSetBackAnHourChangesNothing() throws Exception {
        Path library;
        try (Stream<Path> found =
                Files.find(Path.of("/usr/lib"), 3, (file, attributes) -> file.endsWith("libfaketimeMT.so.1"))) {
            library = found.findFirst().orElseThrow(() -> new AssertionError("install libfaketime"));
        }
        Path offset = Files.writeString(folder.resolve("clock"), "+0\n");
        Map<String, String> fakedClock = Map.of(
                "LD_PRELOAD", library.toString(),
                "FAKETIME_TIMESTAMP_FILE", offset.toString(),
                "FAKETIME_CACHE_DURATION", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                "FAKETIME_FORCE_MONOTONIC_FIX", "0");
        // With no images to send, only pings keep the connection between two repeats of the status.
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                MqttProbe probe = new MqttProbe(port);
                Launched bridge = Launched.run(
                        folder,
                        fakedClock,
                        List.of(Launched.route("mqtt-bridge.yaml")),
                        brokerUrl(),
                        "camel.component.paho.keepAliveInterval=3",
                        "camel.component.singledp.deadband=1000",
                        "camel.component.singledp.heartbeat=0")) {
            probe.awaitMessage("status online");
            probe.awaitMessage("5/state", "good");
            Files.writeString(offset, "-1h\n");
            probe.messages().clear();

            Launched.eventually().until(() -> Collections.frequency(probe.messages(), "status online") >= 3);
            probe.command(5, "{'write':'setpoint1','value':91}", false);

            probe.awaitMessage("5/state", "\"setpoint\":91.0");
            assertThat(probe.messages()).as(bridge.log()).doesNotContain("status offline");
        }
    }

    @Test
    void theDemosBrokerHangsUpOnAHugeMessageAndPassesTheLargestCommand() throws Exception {
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                MqttProbe listener = new MqttProbe(port);
                MqttProbe flooder = new MqttProbe(port)) {
            assertThatThrownBy(() -> flooder.command(6, " ".repeat(3 << 20), false))
                    .isInstanceOf(MqttException.class);

            listener.command(5, " ".repeat(1 << 20), false);

            Launched.eventually().until(() -> !listener.messages().isEmpty());
            assertThat(listener.messages()).map(message -> message.strip()).containsExactly("5/command");
        }
    }

    @Test
    void inTheDemoASetpointIsConfirmedAndTheTemperatureFollows() throws Exception {
        try (Launched demo = Launched.java(folder, Main.class, "demo", "--mqtt-port", port, "--http-port", 0)) {
            demo.awaitLog("mosquitto_pub -h 127.0.0.1 -p " + port);
            try (MqttProbe probe = new MqttProbe(port)) {
                probe.awaitSetpoint("80.0");
                probe.command(5, "{'write':'setpoint1','value':200}", false);
                probe.awaitMessage("5/result", "\"value\":200.0");
                probe.awaitMessage("9/state", "r4000");
                Matcher curl = Pattern.compile("curl -H 'Authorization: (.*?)' -d '(.*?)' (\\S+)")
                        .matcher(demo.log());
                assertThat(curl.find()).isTrue();
                Launched.eventually()
                        .until(() -> probe.messages().stream()
                                .anyMatch(message -> message.matches("5/state .*\"temperature\":1\\d\\d.*")));
                HttpRequest request = HttpRequest.newBuilder(URI.create(curl.group(3)))
                        .header("Authorization", curl.group(1))
                        .POST(HttpRequest.BodyPublishers.ofString(curl.group(2)))
                        .build();
                assertThat(HttpClient.newHttpClient()
                                .send(request, HttpResponse.BodyHandlers.ofString())
                                .body())
                        .contains("\"ok\":true");
            }
        }
    }

    /** Also in the debug log, and under the name by which Camel lets the environment stand in for a property. */
    @ParameterizedTest
    @Tag("services")
    @ValueSource(strings = {"k7}}Qz{{x}}\\", "#class:Qz", "Exchange.Qz"})
    void aPasswordFromTheEnvironmentIsLiteralAndNeverPrinted(String password) throws Exception {
        assertThat(new Launched(folder, List.of("mosquitto_passwd", "-b", "-c", "passwords", "gateway", password))
                        .exitStatus())
                .isZero();
        Files.writeString(
                folder.resolve("mosquitto.conf"),
                "user %s\nlistener %d 127.0.0.1\npassword_file passwords\n"
                        .formatted(System.getProperty("user.name"), port));
        try (Launched mosquitto = new Launched(folder, List.of("mosquitto", "-c", "mosquitto.conf"));
                Launched bridge = Launched.run(
                        folder,
                        Map.of(
                                "SECRET", password,
                                "DB_PASSWORD", password,
                                "JDK_JAVA_OPTIONS", "-Dorg.slf4j.simpleLogger.defaultLogLevel=debug"),
                        List.of(Launched.route("mqtt-bridge.yaml"), Launched.route("database.yaml")),
                        brokerUrl(),
                        "camel.component.paho.userName=gateway",
                        "camel.component.paho.password={{env:SECRET}}",
                        "db.password={{env:DB_PASSWORD}}")) {
            bridge.awaitLog(port + ": connected");
            mosquitto.awaitLog("u'gateway'");
            assertThat(bridge.log()).contains("DEBUG").doesNotContain("Qz");
        }
    }
}
