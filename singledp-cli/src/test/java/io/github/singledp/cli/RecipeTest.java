// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.singledp.cli.recipe.Recipe;
import io.github.singledp.service.support.Failure;
import io.github.singledp.simulator.Change;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecipeTest {
    private static final int SETPOINT = 0x21;

    private final ServedPlant plant = new ServedPlant();

    @TempDir
    private Path folder;

    RecipeTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        plant.close();
    }

    /** The command that loads the file of format 1, with these texts replaced. */
    private String load(String... replacements) throws IOException {
        String text = Files.readString(Path.of("src/test/resources/recipe-version-1.json"));
        for (int at = 0; at < replacements.length; at += 2) {
            assertThat(text).contains(replacements[at]);
            text = text.replace(replacements[at], replacements[at + 1]);
        }
        return "recipe load " + Files.writeString(folder.resolve("mould.json"), text, StandardCharsets.UTF_16)
                + " --yes";
    }

    private List<Double> storedSetpoints() {
        return Arrays.asList(
                plant.unit.stored(1, SETPOINT),
                plant.hotRunner.stored(1, SETPOINT),
                plant.hotRunner.stored(2, SETPOINT),
                plant.hotRunner.stored(3, SETPOINT));
    }

    @Test
    void aMouldChangeWritesAndStoresTheDifferencesAndHasAWayBack() throws Exception {
        plant.start("");
        double before = plant.hotRunner.parameter(2, SETPOINT);
        Path old = folder.resolve("old.json");
        plant.run("recipe save " + old).succeeds();
        assertThat(Files.readString(old))
                .contains("alarm1Value", "tnCooling", "\"units\"")
                .doesNotContain("Offset", "sensorType", "setpointLimit", "\"on\"");
        assertThat(plant.run("recipe save " + old).fails()).contains("--force");

        Invocation preview = plant.run(load().replace(" --yes", ""));
        assertThat(preview.fails()).contains("add --yes to load these 6");
        assertThat(plant.changes).isEmpty();

        assertThat(plant.run(load()).succeeds()).contains("Wrote 6 value(s)");
        assertThat(storedSetpoints()).containsExactly(60.0, 231.0, 232.0, 233.0);
        assertThat(plant.changes)
                .filteredOn(Change.OfParameter.class::isInstance)
                .hasSize(6);
        assertThat(plant.changes).filteredOn(Change.Stored.class::isInstance).hasSize(6);
        assertThat(plant.run(load()).succeeds()).contains("already have");

        assertThat(plant.run("recipe load " + old + " --yes").succeeds()).contains("Wrote 6 value(s)");
        assertThat(plant.hotRunner.stored(2, SETPOINT)).isEqualTo(before);
    }

    @Test
    void allFaultsAreListedAndNothingChanges() throws Exception {
        plant.start("");
        plant.unit.setRemote(false);
        Patience.await()
                .until(() -> plant.run("watch --address 5 --count 1").succeeds().contains("local"));

        Invocation load = plant.as(
                "planner",
                load("60,", "121,", "232,", "2320, \"on\": 1", "\"2\"", "2.001", "\"zone\" : 3", "\"zone\" : 4"));

        assertThat(load.fails()).contains("nothing was written");
        assertThat(load.errSoFar())
                .contains(
                        "local mode",
                        "maxSetpoint=120",
                        "xpHeating is not in",
                        "outside the controller's limits",
                        "on of zone 2 does not belong",
                        "too fine for rampRising",
                        "no zone 4");
        assertThat(plant.run(load("\"unit\" : 0", "\"unit\" : 1", "\"address\" : 5", "\"address\" : 6"))
                        .fails())
                .contains("2 faults");
        assertThat(plant.run(load("\"units\" : { \"unit\"", "\"unit\" : { \"unit\""))
                        .fails())
                .contains("did you mean 'units'");
        assertThat(plant.changes).isEmpty();
    }

    @Test
    void localModeThatNoImageShowsIsFoundBeforeAnythingChanges() throws Exception {
        plant.start(", module: parameter");
        plant.unit.setRemote(false);

        assertThat(plant.run(load()).fails()).contains("0 of 6", "not-remote");
        assertThat(plant.changes).isEmpty();
    }

    @Test
    void aValueThatOnlyTheControllerRefusesLeavesAllSetpoints() throws Exception {
        plant.start("");
        List<Double> before = storedSetpoints();

        Invocation load = plant.run(load("6.5", "3000"));

        assertThat(load.fails()).contains("out-of-range");
        assertThat(load.outSoFar())
                .contains("Not loaded: ssc 5 (Fixed half): xpHeating", "Not loaded: r4000 9: setpoint1 of zone 1");
        assertThat(storedSetpoints()).isEqualTo(before);
    }

    @Test
    void afterAKillOfTheServiceItSaysWhatIsLoadedAndARerunFinishes() throws Exception {
        Path log = folder.resolve("log");
        Process service = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "run",
                        Files.writeString(folder.resolve("plant.yaml"), plant.file(""))
                                .toString(),
                        "--http-port",
                        "0")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            Patience.await().until(() -> Files.readString(log).matches("(?s)(?=.*Live page: \\S+/)(.*: online){2}.*"));
            plant.url = Files.readString(log).replaceFirst("(?s).*Live page: (\\S+).*", "$1");
            // An SSC stores a setpoint in a second step, which never comes.
            plant.unit.observe(change -> {
                if (change.equals(new Change.OfParameter(1, SETPOINT, 60))) {
                    service.destroyForcibly().onExit().join();
                }
            });
            Invocation load = plant.run(load());

            assertThat(load.fails()).contains("Run the same command again");
            assertThat(load.outSoFar())
                    .contains("Loaded: ssc 5 (Fixed half): xpHeating", "Perhaps loaded: ssc 5 (Fixed half): setpoint1");
            for (int zone = 1; zone <= 3; zone++) {
                String wrong = plant.hotRunner.parameter(zone, SETPOINT) == 230 + zone ? "Not loaded" : "Loaded";
                assertThat(load.outSoFar()).doesNotContain(wrong + ": r4000 9: setpoint1 of zone " + zone);
            }
            assertThat(plant.unit.stored(1, SETPOINT)).isNull();
        } finally {
            service.destroyForcibly().waitFor();
        }

        plant.start("").run(load()).succeeds();

        assertThat(storedSetpoints()).containsExactly(60.0, 231.0, 232.0, 233.0);
        assertThat(folder.resolve("mould.json.unfinished")).doesNotExist();
    }

    @Test
    void ctrlCLetsTheWriteUnderWayEndAndSaysWhatIsLoaded() throws Exception {
        plant.start("");
        CompletableFuture<Invocation> load = new CompletableFuture<>();
        plant.hotRunner.observe(change -> load.join().stop());
        load.complete(plant.run(load()));

        assertThat(load.join().fails()).contains("interrupted");
        assertThat(load.join().outSoFar())
                .contains("Loaded: r4000 9: rampRising", "Not loaded: r4000 9: setpoint1 of zone 1")
                .doesNotContain("Perhaps");
    }

    @Test
    void anyDamageToAFileGivesARecipeOrAClearRefusal() throws IOException {
        String text = Files.readString(Path.of("src/test/resources/recipe-version-1.json"));
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            int at = random.nextInt(text.length() - 9);
            String damaged = text.substring(0, at)
                    + List.of("", "\"", "[", "}", "null", "-1e999", ",", "9").get(random.nextInt(8))
                    + text.substring(at + random.nextInt(9));

            Throwable refusal = catchThrowable(() -> Recipe.parse(damaged).toText(Instant.EPOCH));

            assertThat(refusal == null || refusal instanceof Failure)
                    .as("%s for %s", refusal, damaged)
                    .isTrue();
        }
    }
}
