// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** The real service with 30 controllers of 8 zones, before and while five clients subscribe to every variable. */
public final class OpcUaBenchmark {
    private static final int OPCUA_PORT = 24_840;
    private static final int HTTP_PORT = 28_080;

    private OpcUaBenchmark() {}

    public static void main(String[] args) throws Exception {
        Path plant = Files.createTempFile("opcua", ".yaml");
        try (PtyBus pty = new PtyBus(500_000)) {
            List<SimulatedController> devices = IntStream.range(2, 32)
                    .mapToObj(address -> pty.bus.add(address, "r4000", 8))
                    .toList();
            Files.writeString(
                    plant,
                    "defaults: {%s, model: r4000, zones: 8}\nto: [opcua]\nplant: {store: ''}\nopcua: {port: %d}\ncontrollers:\n"
                                    .formatted(pty.options().replace("=", ": ").replace("&", ", "), OPCUA_PORT)
                            + IntStream.range(2, 32)
                                    .mapToObj(address -> "  - address: " + address + "\n")
                                    .collect(Collectors.joining()));
            ProcessBuilder command = new ProcessBuilder(
                            "./singledp", "run", plant.toString(), "--http-port", "" + HTTP_PORT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD);
            command.environment().put("JAVA_OPTS", "-Xmx256m");
            Process service = command.start();
            try {
                org.awaitility.Awaitility.await()
                        .atMost(Duration.ofMinutes(2))
                        .ignoreExceptions()
                        .until(() -> status().findValuesAsText("quality").stream()
                                        .filter("good"::equals)
                                        .count()
                                == 30);
                double alone = cycleMillis(() -> {});
                List<Long> lags = new CopyOnWriteArrayList<>();
                int items = 0;
                for (int client = 0; client < 5; client++) {
                    items += subscribe(lags);
                }
                AtomicInteger turn = new AtomicInteger();
                double served = cycleMillis(
                        () -> devices.get(turn.get() % 30).setSensorBroken(1, turn.getAndIncrement() / 30 % 2 == 0));
                List<Long> sorted = lags.stream().sorted().toList();
                System.out.printf(
                        "opcua: %d items; cycle %.1f ms without clients and %.1f ms with them; reply to client median %d ms, 99th percentile %d ms; heap %d MB%n",
                        items,
                        alone,
                        served,
                        sorted.get(sorted.size() / 2),
                        sorted.get(sorted.size() * 99 / 100),
                        heapOf(service));
            } finally {
                service.destroyForcibly().waitFor();
                Files.delete(plant);
            }
        }
        // The clients would try to reconnect for good.
        System.exit(0);
    }

    private static JsonNode status() throws IOException {
        try (InputStream in = URI.create("http://127.0.0.1:" + HTTP_PORT + "/status.json")
                .toURL()
                .openStream()) {
            return new ObjectMapper().readTree(in);
        }
    }

    private static double cycleMillis(Runnable meanwhile) throws Exception {
        long exchanges = status().get(0).get("exchanges").asLong();
        long began = System.nanoTime();
        for (int step = 0; step < 150; step++) {
            meanwhile.run();
            TimeUnit.MILLISECONDS.sleep(97);
        }
        return (System.nanoTime() - began)
                / 1e6
                / (status().get(0).get("exchanges").asLong() - exchanges);
    }

    /** A value's source time is that of the reply. */
    private static int subscribe(List<Long> lags) throws Exception {
        OpcUaClient client =
                OpcUaClient.create("opc.tcp://127.0.0.1:" + OPCUA_PORT).connect();
        OpcUaSubscription subscription = new OpcUaSubscription(client, 50.0);
        subscription.create();
        SingleDpConfiguration options = new SingleDpConfiguration();
        options.setModel("r4000");
        options.setZones(8);
        for (int address = 2; address < 32; address++) {
            for (String name : new io.github.singledp.gateway.internal.block.TagTable(options)
                    .byName()
                    .keySet()) {
                OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(new NodeId(2, address + "/" + name));
                item.setQueueSize(uint(10));
                item.setDataValueListener((source, value) -> {
                    if (name.endsWith("sensorBreak")
                            && Boolean.TRUE.equals(value.value().value())) {
                        lags.add(System.currentTimeMillis() - value.sourceTime().getJavaTime());
                    }
                });
                subscription.addMonitoredItem(item);
            }
        }
        subscription.synchronizeMonitoredItems();
        return subscription.getMonitoredItems().size();
    }

    private static long heapOf(Process service) throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String histogram = new String(
                        new ProcessBuilder(jcmd, "" + service.pid(), "GC.class_histogram")
                                .start()
                                .getInputStream()
                                .readAllBytes(),
                        UTF_8)
                .strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1_000_000;
    }
}
