// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.runner.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlantFileTest {
    @TempDir
    private Path folder;

    private String example(int brokerPort) throws IOException {
        return Files.readString(Launched.route("plant.yaml")).replace("localhost:1883", "127.0.0.1:" + brokerPort);
    }

    private Launched run(String plant) throws IOException {
        return Launched.run(folder, Map.of(), List.of(Files.writeString(folder.resolve("plant.yaml"), plant)));
    }

    private void reload(Launched service, String plant) throws Exception {
        int before = service.log().split("Reloaded", -1).length;
        Files.writeString(folder.resolve("plant.yaml"), plant);
        service.hangUp();
        Launched.eventually().until(() -> service.log().split("Reloaded", -1).length > before);
    }

    @Test
    void rightsChangeWhileItRunsAndCommandsUnderWayGetTheirResults() throws Exception {
        int port = Ports.free();
        String takingCommands = example(port).replace("#commandsFrom", "commandsFrom");
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                MqttProbe probe = new MqttProbe(port);
                Launched service = run(example(port))) {
            probe.awaitMessage("9/state", "Hot runner", "Nozzle 2");
            probe.awaitStatus("online");

            reload(service, takingCommands);
            probe.awaitSetpoint("80.0");
            probe.messages().clear();
            for (int value = 81; value <= 90; value++) {
                probe.command(5, "{'write':'setpoint1','value':" + value + "}", false);
            }
            reload(service, takingCommands.replace("name: Fixed half", "name: Moving half, maxSetpoint: 95"));
            probe.command(5, "{'write':'setpoint1','value':96}", false);

            probe.awaitMessage("5/result", "out-of-range");
            probe.awaitMessage("5/state", "Moving half", "\"setpoint\":90");
            Launched.eventually()
                    .untilAsserted(() -> assertThat(probe.messages())
                            .filteredOn(message ->
                                    message.startsWith("5/result {\"ok\":true") && !message.contains("read-"))
                            .hasSize(10));
            assertThat(probe.messages()).noneMatch(message -> message.contains("offline"));
            probe.awaitMessage("5/event {", "\"to\":90", "\"by\":\"mqtt\"");
            service.awaitLog("write setpoint1=90 zone 1: ok, sent by mqtt");
            assertThat(service.log()).containsOnlyOnce("(ssc 5 on sim): online");
        }
    }

    @Test
    void aSecondCopyIsSilentUntilTheFirstHasEnded() throws Exception {
        int port = Ports.free();
        String plant = example(port).replace("{port: sim}", "{port: '" + folder.resolve("unplugged") + "'}");
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                MqttProbe probe = new MqttProbe(port);
                Launched first = run(plant)) {
            probe.awaitStatus("online");
            try (Launched copy = run(plant.replace("Fixed half", "The copy"))) {
                copy.awaitLog("another singledp has the port");
                assertThat(probe.messages()).noneMatch(message -> message.contains("The copy"));
                assertThat(copy.log()).doesNotContain("MQTT");

                first.kill();

                probe.awaitMessage("5/state", "The copy");
            }
        }
    }
}
