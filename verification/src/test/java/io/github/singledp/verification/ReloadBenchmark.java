// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.service.PageSettings;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.stop.StopRequest;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reloads a plant file of six controllers, each time with other names, another seventh, and every tenth time another folder. */
public final class ReloadBenchmark {
    private static final int WARM_UP = 20;
    private static final int RELOADS = 200;

    private static volatile String plant = "";

    private ReloadBenchmark() {}

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("reloads");
        describe(folder, 0);
        try (Service service = Service.start(
                faults -> Configuration.of(List.of(new SourceFile("plant.yaml", plant)), null, faults),
                new PageSettings(null, null, List.of()),
                new StopRequest())) {
            String before = "";
            long began = System.nanoTime();
            for (int round = 1; round <= WARM_UP + RELOADS; round++) {
                describe(folder, round);
                Service.Reloaded outcome = service.reload();
                if (!outcome.ok()) {
                    throw new IllegalStateException(outcome.lines().toString());
                }
                if (round == WARM_UP) {
                    before = threadsAndHeap();
                    began = System.nanoTime();
                }
            }
            double seconds = (System.nanoTime() - began) / 1e9 / RELOADS;
            System.out.printf(
                    "reloads: %s before and %s after %d reloads of %.2f s each%n",
                    before, threadsAndHeap(), RELOADS, seconds);
        } finally {
            org.apache.camel.util.FileUtil.removeDir(folder.toFile());
        }
    }

    private static void describe(Path folder, int round) {
        plant = IntStream.of(2, 3, 4, 5, 6, 7, 8 + round % 2)
                .mapToObj(address -> "  - {address: %d, model: ssc, name: Mould %d}\n".formatted(address, round))
                .collect(Collectors.joining(
                        "",
                        "defaults: {port: sim, baudRate: 500k}\ncontrollers:\n",
                        "to: [files, database]\nplant: {store: '', folder: '%s/%d'}\ndb: {url: 'jdbc:sqlite:%1$s/r.db'}"
                                .formatted(folder, round / 10)));
    }

    private static String threadsAndHeap() {
        // The serial collector leaves some garbage in place in three runs out of four.
        long least = Long.MAX_VALUE;
        for (int run = 0; run < 4; run++) {
            System.gc();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return "%d threads and %.1f MB"
                .formatted(ManagementFactory.getThreadMXBean().getThreadCount(), least / 1e6);
    }
}
