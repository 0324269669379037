// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerEvent;
import io.github.singledp.service.journal.Journal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;

/** Finds the events of one day in a journal of a million, which thirty controllers have filled in a hundred days. */
public final class JournalBenchmark {
    private static final int EVENTS = 1_000_000;

    private JournalBenchmark() {}

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("journal");
        try {
            for (int first = 0; first < EVENTS; first += 10_000) {
                // Each is closed in time for its events to be neither folded nor lost.
                try (Journal journal = new Journal(folder.toString(), EVENTS)) {
                    for (int at = first; at < first + 10_000; at++) {
                        journal.add(
                                "/dev/ttyUSB0",
                                new ControllerEvent(
                                        Instant.EPOCH.plusMillis(8640L * at),
                                        at % 30,
                                        "r4000",
                                        "Hot runner",
                                        ControllerEvent.Kind.CHANGED,
                                        at % 16,
                                        null,
                                        null,
                                        null,
                                        null,
                                        "setpoint",
                                        210,
                                        215,
                                        null,
                                        "user" + at % 7,
                                        null));
                    }
                }
            }
            long began = System.nanoTime();
            try (Journal journal = new Journal(folder.toString(), EVENTS)) {
                Instant day = Instant.EPOCH.plus(Duration.ofDays(50));
                String found = journal.find(new Journal.Query(day, day.plus(Duration.ofDays(1)), null))
                        .orElseThrow();
                long millis = (System.nanoTime() - began) / 1_000_000;
                System.out.printf(
                        "journal: %d events of one day in %d ms, from a file of %d MB%n",
                        new ObjectMapper().readTree(found).size(),
                        millis,
                        Files.size(folder.resolve("journal.sqlite")) / 1_000_000);
            }
        } finally {
            org.apache.camel.util.FileUtil.removeDir(folder.toFile());
        }
    }
}
