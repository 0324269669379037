package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.singledp.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.awaitility.core.ConditionFactory;

/** A program in a process of its own, as users run it. */
final class Launched implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    private final Path log;
    private final Process process;

    Launched(Path folder, List<String> command) throws IOException {
        log = Files.createTempFile(folder, "log", ".txt");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    static Launched java(Path folder, Class<?> main, Object... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(args).map(Object::toString).forEach(command::add);
        return new Launched(folder, command);
    }

    /** Runs an example from {@code routes} with these lines of properties. */
    static Launched example(Path folder, String name, String... properties) throws IOException {
        return java(
                folder,
                Main.class,
                "run",
                route(name),
                "--properties",
                Files.write(folder.resolve("test.properties"), List.of(properties)));
    }

    static Path route(String name) {
        return Path.of("routes", name).toAbsolutePath();
    }

    static ConditionFactory eventually() {
        return await().atMost(PATIENCE).ignoreExceptions();
    }

    String log() throws IOException {
        return Files.readString(log);
    }

    void awaitLog(String text) {
        eventually().untilAsserted(() -> assertThat(log()).contains(text));
    }

    int exitStatus() {
        return process.onExit()
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join()
                .exitValue();
    }

    void kill() {
        process.destroyForcibly();
        exitStatus();
    }

    @Override
    public void close() {
        process.destroy();
        try {
            exitStatus();
        } finally {
            process.destroyForcibly();
        }
    }
}
