// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** A user's MQTT client on the topics of the line {@code demo}. */
final class MqttProbe implements AutoCloseable {
    private static final String PREFIX = "singledp/demo/";

    private final MqttClient client;
    private final List<String> messages = new CopyOnWriteArrayList<>();

    MqttProbe(int port) throws MqttException {
        client = new MqttClient("tcp://127.0.0.1:" + port, MqttClient.generateClientId(), new MemoryPersistence());
        client.connect(new MqttConnectOptions());
        client.subscribe(
                PREFIX + "#",
                1,
                (topic, message) -> messages.add(topic.substring(PREFIX.length())
                        + (message.isRetained() ? " retained " : " ")
                        + new String(message.getPayload(), StandardCharsets.UTF_8)));
    }

    /** Each as topic and payload, with "retained" between them if it was. */
    List<String> messages() {
        return messages;
    }

    void awaitMessage(String... parts) {
        Launched.eventually()
                .untilAsserted(() -> assertThat(messages)
                        .anySatisfy(message -> assertThat(message).contains(parts)));
    }

    /** Every connection begins with "offline", so only the last status tells. */
    void awaitStatus(String status) {
        Launched.eventually()
                .untilAsserted(() -> assertThat(messages)
                        .filteredOn(message -> message.startsWith("status "))
                        .last()
                        .isEqualTo("status " + status));
    }

    void command(int address, String json, boolean retained) throws MqttException {
        client.publish(
                PREFIX + address + "/command", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), 1, retained);
    }

    /** Repeats a read until the bridge, which may still be connecting, answers it. */
    void awaitSetpoint(String value) {
        String id = "read-" + System.nanoTime();
        Launched.eventually().pollInterval(Duration.ofMillis(300)).until(() -> {
            command(5, "{'read':'setpoint1','id':'" + id + "'}", false);
            return messages.stream().anyMatch(message -> message.startsWith("5/result") && message.contains(id));
        });
        awaitMessage("5/result", id, "\"value\":" + value);
    }

    @Override
    public void close() throws MqttException {
        client.disconnectForcibly(1, 100);
        client.close(true);
    }
}
