// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static io.github.singledp.cli.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real signals, to the command in a process of its own. */
@EnabledOnOs(OS.LINUX)
class SignalTest {
    /** Whatever started the tests may ignore signals, which a process inherits. */
    private static final String FROM_A_TERMINAL = "--default-signal=HUP,INT,TERM";

    private static final String UNDER_NOHUP = "--ignore-signal=HUP";

    /** Trying to open it loads the serial library, as a real port does. */
    private static final String NO_SERIAL_PORT = "/dev/null";

    private static final String LIBRARY_LOADED = "cannot open " + NO_SERIAL_PORT;

    @TempDir
    private Path folder;

    private Process process;

    private void start(String signals, String arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                "env",
                signals,
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + folder,
                "-Djna.tmpdir=" + folder,
                "-Duser.home=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(Invocation.patient(arguments)));
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output").toFile())
                .start();
    }

    @AfterEach
    void kill() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    private String output() throws IOException {
        return Files.readString(folder.resolve("output"));
    }

    private void awaitOutput(String text) {
        await().untilAsserted(() -> assertThat(output()).contains(text));
    }

    private void send(String signal) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + signal + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private int statusAfter(String signal) throws IOException, InterruptedException {
        send(signal);
        assertThat(process.waitFor(Patience.SECONDS, TimeUnit.SECONDS))
                .as(output())
                .isTrue();
        return process.exitValue();
    }

    @Test
    void ctrlCReleasesTheControllerBeforeTheExit() throws Exception {
        try (SerialServer server = new SerialServer()) {
            SimulatedController unit = server.bus.add(5, "ssc", 1);
            start(FROM_A_TERMINAL, "watch --json --address 5 --model ssc --port " + server.port());
            awaitOutput("good");

            assertThat(statusAfter("INT")).isEqualTo(130);
            assertThat(unit.isOwned()).isFalse();
        }
    }

    @Test
    void aLostTerminalEndsACommandThatHasLoadedTheSerialLibrary() throws Exception {
        start(FROM_A_TERMINAL, "watch --json --address 5 --model ssc --port " + NO_SERIAL_PORT);
        awaitOutput(LIBRARY_LOADED);

        assertThat(statusAfter("HUP")).isEqualTo(129);
    }

    @Test
    void underNohupItGoesOn() throws Exception {
        start(UNDER_NOHUP, "watch --json --address 5 --model ssc --port " + NO_SERIAL_PORT);
        awaitOutput(LIBRARY_LOADED);

        send("HUP");

        assertThat(statusAfter("TERM")).isEqualTo(143);
    }

    @Test
    void runReloadsUnderNohupToo() throws Exception {
        Files.writeString(folder.resolve("plant.yaml"), "controllers: []");
        start(UNDER_NOHUP, "run plant.yaml");
        awaitOutput("Running");

        send("HUP");

        awaitOutput("Reloaded plant.yaml");
    }

    @Test
    void runOutlivesItsTerminalAndEndsOnSigterm() throws Exception {
        Files.writeString(
                folder.resolve("routes.yaml"),
                "- from: {uri: 'singledp:5?model=ssc&port=" + NO_SERIAL_PORT + "', steps: [stop: {}]}");
        start(FROM_A_TERMINAL, "run routes.yaml");
        awaitOutput(LIBRARY_LOADED);

        send("HUP");
        awaitOutput("SIGHUP changes nothing");

        assertThat(statusAfter("TERM")).isEqualTo(143);
    }
}
