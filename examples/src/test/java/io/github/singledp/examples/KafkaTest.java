// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import kafka.Kafka;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaTest {
    @Test
    void twoGatewaysPublishKeyedByLineAndAddress(@TempDir Path folder) throws IOException {
        String broker = "127.0.0.1:" + Ports.free();
        Path settings = Files.writeString(folder.resolve("kafka.properties"), """
                process.roles=broker,controller
                node.id=1
                controller.quorum.voters=1@%2$s
                controller.listener.names=CONTROLLER
                listeners=PLAINTEXT://%1$s,CONTROLLER://%2$s
                log.dirs=kafka
                offsets.topic.replication.factor=1
                offsets.topic.num.partitions=1
                group.initial.rebalance.delay.ms=0
                initial.broker.registration.timeout.ms=%3$s
                broker.session.timeout.ms=%3$s
                """.formatted(
                        broker, "127.0.0.1:" + Ports.free(), Launched.PATIENCE.toMillis()));
        Launched format = Launched.java(
                folder, StorageTool.class, "format", "--cluster-id", "c2luZ2xlZHAtdGVzdC0wMQ", "--config", settings);
        assertThat(format.exitStatus()).as(format.log()).isZero();
        Map<String, Object> reading =
                Map.of("bootstrap.servers", broker, "group.id", "test", "auto.offset.reset", "earliest");
        Map<String, String> newest = new ConcurrentHashMap<>();
        try (Launched kafka = Launched.java(folder, Kafka.class, settings);
                Launched first = gateway(folder, "a", broker);
                Launched second = gateway(folder, "b", broker);
                KafkaConsumer<String, String> consumer =
                        new KafkaConsumer<>(reading, new StringDeserializer(), new StringDeserializer())) {
            consumer.subscribe(List.of("singledp.images"));
            Launched.eventually().pollInSameThread().untilAsserted(() -> {
                consumer.poll(Duration.ofMillis(200)).forEach(image -> newest.put(image.key(), image.value()));
                assertThat(newest)
                        .as(kafka.log() + first.log() + second.log())
                        .containsOnlyKeys("a/5", "a/9", "b/5", "b/9");
            });
        }
        assertThat(newest.get("b/9")).startsWith("{\"address\":9,\"model\":\"r4000\"");
    }

    private static Launched gateway(Path folder, String line, String broker) throws IOException {
        return Launched.example(
                Files.createDirectory(folder.resolve(line)),
                "kafka.yaml",
                "plant.line=" + line,
                "kafka.brokers=" + broker);
    }
}
