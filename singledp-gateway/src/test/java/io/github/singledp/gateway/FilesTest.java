package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        unit.setAlarmBits(1, 0);

        Files.delete(data);

        eventually().until(() -> lines(data, ".csv").stream().anyMatch(line -> line.endsWith(",true,")));
        assertThat(lines(data, ".csv")).anyMatch(line -> line.matches("[-\\dT:.]{23}Z,5,good,1,55.5,80.0,true,.*flow"));
        assertThat(lines(data, ".jsonl")).hasSizeGreaterThan(70).anyMatch(line -> line.contains("\"flow\"]"));
        assertThat(log()).containsOnlyOnce("cannot write").containsOnlyOnce("recording again");
    }
}
