// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FilesTest extends GatewayTestSupport {
    private static List<String> lines(Path data, String extension) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.list(data)) {
            for (Path file : files.filter(each -> each.toString().endsWith(extension))
                    .sorted()
                    .toList()) {
                lines.addAll(Files.readAllLines(file));
            }
        }
        return lines;
    }

    @Test
    void oldDaysAreDeletedAndASharedAddressIsWarnedOf() throws Exception {
        Path data = Files.createDirectory(folder.resolve("data"));
        String young = LocalDate.now(ZoneOffset.UTC).minusDays(2) + ".csv";
        for (String name : List.of("2020-01-01.csv", "2020-01-01.jsonl", "2020-01-01.csv.gz", young)) {
            Files.createFile(data.resolve(name));
        }
        properties.setProperty("plant.keepDays", "3");
        newGateway();
        addRoute(GatewayTemplates.FILES, UNIT, "folder", data.toString());
        addRoute(GatewayTemplates.FILES, "singledp:5?port=sim:other&model=ssc", "folder", data.toString());
        camel.start();

        eventually()
                .until(() -> !Files.exists(data.resolve("2020-01-01.csv"))
                        && !Files.exists(data.resolve("2020-01-01.jsonl")));

        assertThat(data.resolve("2020-01-01.csv.gz")).exists();
        assertThat(data.resolve(young)).exists();
        awaitLoggedOnce("two controllers have the address 5");
    }

    @Test
    void whileTheDiskFailsImagesWaitAndTheLogSaysSoOnce() throws Exception {
        SimulatedController unit = bus.add(5, "ssc", 1);
        unit.holdTemperature(1, 55.5);
        unit.setAlarmBits(1, FLOW_ALARM);
        Path data = Files.createFile(folder.resolve("data"));
        newGateway();
        addRoute(GatewayTemplates.FILES, UNIT + "&heartbeat=20", "folder", data.toString());
        camel.start();
        awaitLog("ssc 5 on sim: online");
        long before = counts().waiting();
        eventually().until(() -> counts().waiting() > before + 150);
        awaitLog("cannot write");
        unit.setAlarmBits(1, 0);
        Files.delete(data);
        awaitLog("recording again");

        eventually().until(() -> lines(data, ".csv").stream().anyMatch(line -> line.endsWith(",true,")));
        assertThat(lines(data, ".csv")).anyMatch(line -> line.matches("[-\\dT:.]{23}Z,5,good,1,55.5,80.0,true,.*flow"));
        assertThat(lines(data, ".jsonl")).hasSizeGreaterThan(70).anyMatch(line -> line.contains("\"flow\"]"));
        assertThat(log()).containsOnlyOnce("cannot write").containsOnlyOnce("recording again");
    }
}
