// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import static org.awaitility.Awaitility.await;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.cli.Main;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.awaitility.core.ConditionFactory;

/** A command that serves the live page, in a process and a folder of its own. */
final class Launched implements AutoCloseable {
    /** Only bounds a hang. */
    static final Duration PATIENCE = Duration.ofMinutes(5);

    /** For the product's own timeouts. See {@link #tolerateStalls}. */
    static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final Path log;
    private final Process process;

    Launched(Path folder, String... arguments) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = System.getProperty("java.class.path");
        log = folder.resolve("log");
        process = new ProcessBuilder(Stream.concat(
                                Stream.of(
                                        java,
                                        "-XX:TieredStopAtLevel=1",
                                        "-Dcamel.component.singledp.replyTimeout=" + TIMEOUT.toMillis(),
                                        "-cp",
                                        classPath,
                                        Main.class.getName()),
                                Stream.of(arguments))
                        .toList())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    /** Given 0, the demo would choose its broker's port some time before it binds it. */
    static Launched demo(Path folder) throws IOException {
        return new Launched(folder, "demo", "--mqtt-port", Integer.toString(Ports.free()), "--http-port", "0");
    }

    static ConditionFactory eventually() {
        return await().atMost(PATIENCE)
                .dontCatchUncaughtExceptions()
                .pollInterval(Duration.ofMillis(300))
                .ignoreExceptions();
    }

    /** Waits for output that matches, and returns the pattern's group. */
    String printed(String pattern) throws IOException {
        Matcher matcher = Pattern.compile(pattern).matcher("");
        eventually().until(() -> matcher.reset(Files.readString(log)).find() || !process.isAlive());
        if (!process.isAlive()) {
            throw new AssertionError("the command has ended: " + Files.readString(log));
        }
        return matcher.group(1);
    }

    /** Fails unless the status is 200. */
    String get(String path) throws IOException {
        try (InputStream body = URI.create(printed("Live page:? +(http://\\S+/)") + path)
                .toURL()
                .openStream()) {
            return new String(body.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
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
