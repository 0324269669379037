// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.awaitility.core.ConditionFactory;

/** A program in a process of its own, as users run it. */
final class Launched implements AutoCloseable {
    /** Only bounds a hang. */
    static final Duration PATIENCE = Duration.ofMinutes(5);

    /** For the product's own timeouts. See {@link #tolerateStalls}. */
    static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final Path log;
    private final Process process;

    Launched(Path folder, List<String> command) throws IOException {
        this(folder, command, Map.of());
    }

    private Launched(Path folder, List<String> command, Map<String, String> environment) throws IOException {
        log = Files.createTempFile(folder, "log", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().putAll(environment);
        process = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    static Launched java(Path folder, Class<?> main, Object... args) throws IOException {
        return java(folder, Map.of(), main, List.of(args));
    }

    private static Launched java(Path folder, Map<String, String> environment, Class<?> main, List<?> args)
            throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dcamel.component.singledp.replyTimeout=" + TIMEOUT.toMillis(),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        args.stream().map(Object::toString).forEach(command::add);
        return new Launched(folder, command, environment);
    }

    /** Runs an example from {@code routes} with these lines of properties. */
    static Launched example(Path folder, String name, String... properties) throws IOException {
        return run(folder, Map.of(), List.of(route(name)), properties);
    }

    static Launched run(Path folder, Map<String, String> environment, List<Path> routes, String... properties)
            throws IOException {
        List<Object> args = new ArrayList<>(
                List.of("run", "--properties", Files.write(folder.resolve("test.properties"), List.of(properties))));
        args.addAll(routes);
        return java(folder, environment, Main.class, args);
    }

    static Map<String, String> inLocale(String language, String country) {
        return Map.of("JDK_JAVA_OPTIONS", "-Duser.language=" + language + " -Duser.country=" + country);
    }

    /** An example as it was released, and as users have copied it. */
    static Path released(String name) {
        return Path.of("src/test/resources/release-0.1.0", name).toAbsolutePath();
    }

    static Path route(String name) {
        return Path.of("routes", name).toAbsolutePath();
    }

    static ConditionFactory eventually() {
        return await().atMost(PATIENCE).dontCatchUncaughtExceptions().ignoreExceptions();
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

    void hangUp() throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -HUP " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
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

    /** A pause of twice replyTimeout takes a station offline, and a stop waits twice commandTimeout for a command. */
    static CamelContext tolerateStalls(CamelContext camel) {
        SingleDpConfiguration defaults =
                camel.getComponent("singledp", SingleDpComponent.class).getConfiguration();
        defaults.setReplyTimeout(TIMEOUT);
        defaults.setCommandTimeout(TIMEOUT);
        return camel;
    }
}
