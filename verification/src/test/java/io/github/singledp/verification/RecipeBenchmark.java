// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.ControllerStatus;
import io.github.singledp.service.PageSettings;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Saves and loads the recipe of a 16-zone R4000 and two SSC with the real command, from its launch to its end. */
public final class RecipeBenchmark {
    private static final String TOKEN = "benchmark-0123456789";

    private RecipeBenchmark() {}

    public static void main(String[] args) throws Exception {
        Path recipe = Files.createTempFile("recipe", ".json");
        try (PtyBus pty = new PtyBus(187_500)) {
            Stream.of(pty.bus.add(5, "ssc", 1), pty.bus.add(6, "ssc", 1), pty.bus.add(9, "r4000", 16))
                    .forEach(each -> each.setAnswerLag(args[0].equals("recipe") ? 0 : 2));
            String plant = """
                    defaults: {%s}
                    controllers: [{address: 5, model: ssc}, {address: 6, model: ssc}, {address: 9, model: r4000, zones: 16}]
                    plant: {store: ''}
                    users: {setter: {token: %s, allow: all}}
                    """.formatted(pty.options().replace("=", ": ").replace("&", ", "), TOKEN);
            try (Service service = Service.start(
                    faults -> Configuration.of(List.of(new SourceFile("plant.yaml", plant)), null, faults),
                    new PageSettings(0, null, List.of()),
                    new StopRequest())) {
                org.awaitility.Awaitility.await()
                        .until(() -> service.controllers().stream().allMatch(ControllerStatus::online));
                run(service, "save", recipe, "--force");
                long before = service.controllers().get(2).exchanges();
                double saving = run(service, "save", recipe, "--force");
                long cycles = service.controllers().get(2).exchanges() - before;
                JsonNode root = new ObjectMapper().readTree(recipe.toFile());
                int values = root.at("/controllers/2/zones").findValues("parameters").stream()
                        .mapToInt(JsonNode::size)
                        .sum();
                root.findValues("parameters")
                        .forEach(zone -> ((ObjectNode) zone)
                                .put("setpoint1", zone.get("setpoint1").asInt() + 5));
                Files.writeString(recipe, root.toString());
                double loading = run(service, "load", recipe, "--yes");
                System.out.printf(
                        "%s: saved in %.1f s, with %.2f cycles of %.1f ms for each of the R4000's %d values; 18 setpoints loaded in %.1f s%n",
                        args[0], saving, (double) cycles / values, 1000 * saving / cycles, values, loading);
            }
        } finally {
            Files.delete(recipe);
        }
    }

    private static double run(Service service, String verb, Path file, String flag) throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                        "./singledp",
                        "recipe",
                        verb,
                        file.toString(),
                        flag,
                        "--service",
                        service.pageUrl().orElseThrow())
                .redirectErrorStream(true);
        command.environment().put("SINGLEDP_TOKEN", TOKEN);
        long began = System.nanoTime();
        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(output);
        }
        return (System.nanoTime() - began) / 1e9;
    }
}
