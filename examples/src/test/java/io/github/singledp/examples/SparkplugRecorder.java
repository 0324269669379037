// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/** A subscriber that holds all that one edge node sends against Sparkplug's rules. It decodes with Tahu's classes. */
final class SparkplugRecorder implements AutoCloseable {

    record Heard(String type, String device, Payload payload, int qos) {
        Optional<Payload.Metric> metric(String name) {
            return payload.getMetricsList().stream()
                    .filter(metric -> metric.getName().equals(name))
                    .findFirst();
        }
    }

    final List<Heard> heard = new CopyOnWriteArrayList<>();
    private final MqttClient client;

    SparkplugRecorder(int port) throws MqttException {
        client = new MqttClient("tcp://127.0.0.1:" + port, MqttClient.generateClientId(), new MemoryPersistence());
        client.connect();
        client.subscribe("spBv1.0/singledp/#", 1, (topic, message) -> {
            String[] parts = topic.split("/", -1);
            if (!parts[2].endsWith("CMD")) {
                heard.add(new Heard(
                        parts[2],
                        parts.length > 4 ? parts[4] : "",
                        Payload.parseFrom(message.getPayload()),
                        message.getQos()));
            }
        });
    }

    void command(String device, Payload.Metric.Builder metric) throws MqttException {
        String topic = device.isEmpty() ? "spBv1.0/singledp/NCMD/demo" : "spBv1.0/singledp/DCMD/demo/" + device;
        client.publish(topic, Payload.newBuilder().addMetrics(metric).build().toByteArray(), 0, false);
    }

    /** The live value of a metric, as a host would show it now. Empty while its device is dead. */
    Optional<Payload.Metric> current(String device, String name) {
        Optional<Payload.Metric> value = Optional.empty();
        for (Heard each : heard) {
            Optional<Payload.Metric> before = value;
            boolean ours = each.device.equals(device);
            if (each.type.startsWith("N") || (ours && each.type.equals("DDEATH"))) {
                value = Optional.empty();
            } else if (ours) {
                value = each.metric(name)
                        .filter(metric -> !metric.getIsHistorical())
                        .or(() -> before);
            }
        }
        return value;
    }

    void assertRules() {
        Map<String, Map<String, Payload.Metric>> born = new HashMap<>();
        long sequence = -1;
        long session = -1;
        Map<String, Long> liveTimes = new HashMap<>();
        for (Heard each : heard) {
            assertThat(each.qos).as("QoS of %s", each).isEqualTo(each.type.equals("NDEATH") ? 1 : 0);
            if (each.type.equals("NDEATH")) {
                assertThat(each.payload.hasSeq()).isFalse();
                assertThat(each.payload.getMetricsList())
                        .singleElement()
                        .matches(metric -> metric.getName().equals("bdSeq"));
                if (each.payload.getMetrics(0).getLongValue() == session) {
                    born.clear();
                }
                continue;
            }
            if (each.type.equals("NBIRTH")) {
                long number = each.metric("bdSeq").orElseThrow().getLongValue();
                assertThat(number == session)
                        .as("the same bdSeq, which only a rebirth has")
                        .isEqualTo(!born.isEmpty());
                assertThat(each.metric("Node Control/Rebirth").orElseThrow().getBooleanValue())
                        .isFalse();
                session = number;
                sequence = -1;
                born.clear();
            }
            sequence = (sequence + 1) % 256;
            assertThat(each.payload.getSeq()).as("seq of %s", each).isEqualTo(sequence);
            assertMetrics(each, born);
            assertTimes(each, liveTimes);
        }
    }

    /** A birth has the present time, which is no earlier than the node's birth, and no live value goes back behind it. */
    private static void assertTimes(Heard message, Map<String, Long> liveTimes) {
        for (Payload.Metric metric : message.payload.getMetricsList()) {
            if (!metric.getIsHistorical()) {
                assertThat(metric.getTimestamp())
                        .as("time in %s", message)
                        .isGreaterThanOrEqualTo(liveTimes.getOrDefault("", 0L))
                        .isGreaterThanOrEqualTo(liveTimes.getOrDefault(message.device, 0L));
                liveTimes.put(message.device, metric.getTimestamp());
            }
        }
    }

    /** Says, retained, whether the host scada is online. */
    void hostState(boolean online, long time) throws MqttException {
        String state = "{\"online\":" + online + ",\"timestamp\":" + time + "}";
        client.publish("spBv1.0/STATE/scada", state.getBytes(StandardCharsets.UTF_8), 1, true);
    }

    /** The node's births and deaths, each with its bdSeq. */
    List<String> lives() {
        return heard.stream()
                .filter(each -> each.type.startsWith("N"))
                .map(each ->
                        each.type + " " + each.metric("bdSeq").orElseThrow().getLongValue())
                .toList();
    }

    private static void assertMetrics(Heard message, Map<String, Map<String, Payload.Metric>> born) {
        if (message.type.endsWith("BIRTH")) {
            assertThat(born.keySet()).doesNotContain(message.device);
            born.put(message.device, new HashMap<>());
            message.payload
                    .getMetricsList()
                    .forEach(metric -> born.get(message.device).put(metric.getName(), metric));
        }
        assertThat(born).as("births before %s", message).containsKeys("", message.device);
        for (Payload.Metric metric : message.payload.getMetricsList()) {
            assertThat(metric.getDatatype())
                    .isEqualTo(born.get(message.device).get(metric.getName()).getDatatype());
            assertThat(metric.getIsNull()).isEqualTo(metric.getValueCase() == Payload.Metric.ValueCase.VALUE_NOT_SET);
            assertThat(metric.getTimestamp()).isPositive();
        }
        if (message.type.equals("DDEATH")) {
            born.remove(message.device);
        }
    }

    @Override
    public void close() throws MqttException {
        client.disconnect(0);
        client.close();
    }
}
