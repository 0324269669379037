// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.cli.backup.Backup;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(Patience.SECONDS)
class BackupTest {
    @TempDir
    private Path folder;

    private SerialServer server;
    private SimulatedController target;
    private final List<Change> changes = new CopyOnWriteArrayList<>();

    @BeforeEach
    void serve() throws IOException {
        server = new SerialServer();
        target = server.bus.add(9, "r4000", 2);
        target.setMode(2, Mode.ON, false);
        target.observe(changes::add);
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    private Invocation singledp(String arguments, int address, String model) {
        return new Invocation(
                "%s --port %s --address %d --model %s".formatted(arguments, server.port(), address, model));
    }

    private static String firstVersion() throws IOException {
        return Files.readString(Path.of("src/test/resources/backup-version-1.json"));
    }

    private <T extends Change> Stream<T> changesOf(Class<T> type) {
        return changes.stream().filter(type::isInstance).map(type::cast);
    }

    /** One argument for each zone. */
    private Path fileOf(String model, String... parameters) throws IOException {
        String zones = IntStream.range(0, parameters.length)
                .mapToObj(i -> "{'zone': " + (i + 1) + ", 'parameters': {" + parameters[i] + "}}")
                .collect(Collectors.joining(","));
        String text = "{'format': 'singledp-backup', 'version': 1, 'model': '" + model + "', 'zones': [" + zones + "]}";
        return Files.writeString(folder.resolve("b.json"), text.replace('\'', '"'));
    }

    @Test
    void anInterruptedRestoreSaysHowFarItGotAndHowToFinish() throws IOException {
        Path file = fileOf("r4000", "'xpHeating': 7, 'setpoint1': 100", "'xpHeating': 8, 'setpoint1': 101");
        CompletableFuture<Invocation> restore = new CompletableFuture<>();
        target.observe(change -> {
            if (change.equals(new Change.OfParameter(2, 0x40, 8))) {
                restore.join().stop();
            }
        });

        restore.complete(singledp("restore --yes " + file, 9, "r4000"));

        assertThat(restore.join().fails()).contains("only partly restored", "run the same command again");
        assertThat(restore.join().outSoFar().lines())
                .contains(
                        "Restored: xpHeating of zone 1",
                        "Perhaps restored: xpHeating of zone 2",
                        "Not restored: setpoint1 of zone 1",
                        "Not restored: setpoint1 of zone 2");
    }

    @Test
    void modesAreListedAndRestoredOnlyOnRequest() throws IOException {
        target.setParameter(1, 0x62, 10);
        target.setParameter(2, 0x62, 10);
        target.setParameter(2, 0x8B, 2);
        Path file = fileOf(
                "r4000",
                "'manualMode': 2, 'manualOutput': 40, 'secondSetpoint': 1, 'autotuning': 1",
                "'manualOutput': 100, 'manualMode': 0, 'on': 1");
        assertThat(singledp("restore --yes " + file, 9, "r4000").succeeds())
                .containsPattern("manualMode +0 +2 +is an operating mode; --modes")
                .containsPattern("autotuning +0 +1 +starts or stops");
        assertThat(changes).isEmpty();

        singledp("restore --yes --ram-only --modes " + file, 9, "r4000").succeeds();
        assertThat(changes)
                .containsExactly(
                        new Change.OfParameter(2, 0x8B, 0),
                        new Change.OfParameter(1, 0x62, 40),
                        new Change.OfParameter(1, 0x8B, 2),
                        new Change.OfMode(1, Mode.SECOND_SETPOINT, true),
                        new Change.OfParameter(2, 0x62, 100));
    }

    @Test
    void identityIsNeverRestored() throws IOException {
        server.bus.add(5, "sbc", 1).observe(changes::add);
        Path file = fileOf("sbc", "'deviceNumber1': 12, 'deviceNumber2': 345");
        assertThat(singledp("restore --yes --modes " + file, 5, "sbc").succeeds())
                .containsPattern("deviceNumber2 +\\d+ +345 +identifies");
        assertThat(changes).isEmpty();
    }

    @Test
    void whatATrialLeftInRamIsStored() throws IOException {
        Path file = fileOf("r4000", "'xpHeating': 9.5");
        singledp("restore --yes --ram-only " + file, 9, "r4000").succeeds();
        singledp("restore --yes " + file, 9, "r4000").succeeds();
        assertThat(changes).containsExactly(new Change.OfParameter(1, 0x40, 9.5), new Change.Stored(1, 0x40));
    }

    @Test
    void aValueInEffectThatCannotBeStoredIsNoSuccess() throws IOException {
        target.setParameter(1, 0x22, 900);
        Invocation restore = singledp("restore --yes " + fileOf("r4000", "'setpoint2': 900"), 9, "r4000");
        restore.fails();
        assertThat(restore.outSoFar()).contains("setpoint2 of zone 1: it is in effect, but was not stored");
    }

    @Test
    void aDeviceWideCellIsStoredOnceEvenIfTheFileContradictsItself() throws IOException {
        target.setParameter(1, 0x9B, 1);
        target.setParameter(2, 0x9B, 1);
        singledp("restore --yes " + fileOf("r4000", "'language': 1", "'language': 1"), 9, "r4000")
                .succeeds();
        assertThat(changes).containsExactly(new Change.Stored(1, 0x9B));

        changes.clear();
        Invocation restore = singledp("restore --yes " + fileOf("r4000", "'language': 1", "'language': 2"), 9, "r4000");
        restore.fails();
        assertThat(restore.outSoFar()).contains("language of zone 2: it exists once");
        assertThat(changes).containsExactly(new Change.Stored(1, 0x9B));
    }

    @Test
    void aBackupShowsOneProgressBar() {
        Invocation backup = singledp("backup --zones 2", 9, "r4000");
        assertThat(backup.succeeds()).startsWith("{").contains("\"zone\" : 2");
        assertThat(backup.errSoFar()).containsOnlyOnce("\n").contains("#] 100%");
    }

    @Test
    void oneControllerRestoresOntoAnotherWithUnitAndLimitsFirst() throws IOException {
        SimulatedController source = server.bus.add(5, "ssc", 1);
        SimulatedController spare = server.bus.add(6, "ssc", 1);
        Map.of(0x2C, 600.0, 0x2B, 410.0, 0x21, 450.5, 0x22, 420.0, 0x42, 77.0)
                .forEach((code, value) -> source.setParameter(1, code, value));
        spare.setParameter(1, 0x1B, 0);
        spare.setMode(1, Mode.ON, false);
        spare.observe(changes::add);
        Path file = folder.resolve("ssc.json");
        singledp("backup " + file, 5, "ssc").succeeds();
        assertThat(singledp("backup " + file, 6, "ssc").fails()).contains("--force");

        Invocation preview = singledp("restore " + file, 6, "ssc");
        assertThat(preview.fails()).contains("add --yes");
        assertThat(preview.outSoFar()).containsPattern("setpoint1 +80 +450.5");
        assertThat(changes).isEmpty();

        assertThat(singledp("restore --yes " + file, 6, "ssc").succeeds()).contains("They are stored");
        assertThat(changesOf(Change.OfParameter.class).map(Change.OfParameter::code))
                .containsExactly(0x1B, 0x2C, 0x2B, 0x42, 0x21, 0x22);
        assertThat(changesOf(Change.Stored.class)).doesNotHaveDuplicates().hasSizeGreaterThan(50);
        assertThat(spare.is(1, Mode.ON)).isFalse();
        assertThat(singledp("restore " + file, 6, "ssc").succeeds()).contains("already has");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void versionOneOpensAfterAWindowsEditorAndNeverSwitchesOnOrTunes(String charset) throws IOException {
        Path file = Files.writeString(
                folder.resolve("b.json"), "\uFEFF" + firstVersion().replace("\n", "\r\n"), Charset.forName(charset));
        singledp("restore --yes --ram-only " + file, 9, "r4000").succeeds();
        assertThat(changes)
                .containsExactly(new Change.OfParameter(2, 0x2C, 500), new Change.OfParameter(2, 0x21, 450.5));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            r4000           | r2400             | a backup of the model r2400, not r4000
            "version" : 1   | "version" : 2     | use a newer singledp
            singledp-backup | other             | not a file that
            450.5           | 450,5             | not valid JSON in line 11
            450.5           | "hot"             | setpoint1 of zone 2 must be a number
            xpHeating       | xpHeatng          | did you mean 'xpHeating'
            xpHeating       | 0x21              | there twice
            "zone" : 2      | "zone" : 17       | that the r4000 has
            } ]             | ''                | not valid JSON
            """)
    void aBadFileWritesNothing(String good, String bad, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("b.json"), firstVersion().replace(good, bad));
        assertThat(singledp("restore --yes " + file, 9, "r4000").fails()).contains(message);
        assertThat(server.bus.requests()).isZero();
    }

    @Test
    void linesMayBeCommentedOutByHand() throws IOException {
        String edited = firstVersion().replace("\"setpoint1", "// \"setpoint1").replace("\"on\"", "// \"on\"");
        singledp("restore --yes --ram-only " + Files.writeString(folder.resolve("b.json"), edited), 9, "r4000")
                .succeeds();
        assertThat(changes).containsExactly(new Change.OfParameter(2, 0x2C, 500));
    }

    @Test
    void whatTheControllerRefusesIsReported() throws IOException {
        Path file = Files.writeString(folder.resolve("b.json"), firstVersion().replace("450.5", "550.5"));
        Invocation restore = singledp("restore --yes " + file, 9, "r4000");
        assertThat(restore.fails()).contains("wrote 2 value(s), but 1 still differ");
        assertThat(changesOf(Change.Stored.class)).doesNotHaveDuplicates();
        assertThat(restore.outSoFar()).contains("Not restored: setpoint1 of zone 2: out-of-range");
    }

    @Test
    void aFailedBackupLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("b.json"), "old");
        assertThat(singledp("backup --force --zones 4 " + file, 9, "r4000").fails())
                .contains("zone");
        assertThat(file).hasContent("old");
    }

    @Test
    void aFileOfBracketsIsRefusedBeforeItFillsTheMemory() {
        for (String element : List.of("[]", "[".repeat(900) + "]".repeat(900))) {
            String text = Collections.nCopies(4_000_000 / (element.length() + 2), element)
                    .toString();

            assertThatThrownBy(() -> Backup.parse(text)).hasMessageContaining("than any backup");
        }
    }
}
