// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThroughTheServiceTest {
    private final ServedPlant plant = new ServedPlant();

    @TempDir
    private Path folder;

    ThroughTheServiceTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        plant.close();
    }

    @Test
    void theOutputIsThatOfTheSameCommandOnTheBus() throws Exception {
        List<String> commands = List.of(
                "read xpHeating keyLock on",
                "read setpoint1 tnHeating --json",
                "write xpHeating 4,5 --zone all",
                "write on on --zone all --json",
                "action abortAutotune --zone 2");
        plant.start("");
        List<String> served = commands.stream()
                .map(command -> plant.run(command + " --address 9").succeeds())
                .toList();
        plant.stopService();
        plant.hotRunner.setParameter(1, 0x40, 3.5);
        plant.hotRunner.setParameter(2, 0x40, 3.5);
        plant.hotRunner.setParameter(3, 0x40, 3.5);

        assertThat(commands.stream()
                        .map(command -> new Invocation(
                                        command + " --address 9 --model r4000 --zones 3 --port " + plant.server.port())
                                .succeeds()))
                .containsExactlyElementsOf(served);
        assertThat(served.get(2)).contains("zone 1: xpHeating = 4.5", "zone 3: xpHeating = 4.5");
    }

    @Test
    void aSpareUnitKeepsItsCalibrationIfAskedTo() throws Exception {
        plant.start("");
        Path backup = folder.resolve("old.json");
        plant.run("backup " + backup + " --name Core").succeeds();
        plant.unit.setParameter(1, 0xAB, 2);
        plant.unit.setParameter(1, 0x40, 9);

        Invocation preview = plant.run("restore " + backup + " --address 5");
        assertThat(preview.fails()).contains("2 value(s)");
        assertThat(preview.outSoFar()).containsPattern("temperatureOffset .*--keep-calibration");
        plant.run("restore " + backup + " --address 5 --yes --ram-only --keep-calibration")
                .succeeds();

        assertThat(plant.unit.parameter(1, 0xAB)).isEqualTo(2);
        assertThat(plant.unit.parameter(1, 0x40)).isNotEqualTo(9);
        assertThat(plant.unit.processModuleExits()).isZero();
        assertThat(plant.run("events --since 1h --address 5").succeeds())
                .containsPattern("Core +1 +xpHeating to .*, by setter");
    }

    @Test
    void slipsAreNamedAndChangeNothing() throws Exception {
        plant.start("");
        String write = "write setpoint1 90 --address 5";

        assertThat(plant.as("nobody", write).fails()).contains("no user has this token", "SINGLEDP_TOKEN");
        assertThat(plant.as("sec\nret", write).fails())
                .contains("SINGLEDP_TOKEN")
                .doesNotContain("0123");
        assertThat(plant.run(write + " --model sbc").fails()).contains("--model is sbc");
        assertThat(plant.run(write + " --port sim").fails()).contains("leave out --port");
        assertThat(plant.run("write setpoint1 90 --address 6").fails()).contains("no controller");
        assertThat(plant.run("watch --address 5 --count 1 --json").succeeds()).contains("\"name\":\"Core\"");
        assertThat(plant.changes).isEmpty();

        plant.stopService();
        assertThat(plant.run(write).fails()).contains("no service answers");
    }
}
