// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import static io.github.singledp.cli.Patience.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.Patience;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class RunCommandTest {
    private final StringWriter output = new StringWriter();
    private final StopRequest stop = new StopRequest();
    private Thread runner = new Thread(() -> {});

    @TempDir
    private Path folder;

    /** Returns what it printed, once it runs or has failed. */
    private String run(Object... args) {
        RunCommand run = new RunCommand();
        run.heed(stop);
        CommandLine command = new CommandLine(run)
                .setErr(new PrintWriter(output, true))
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    line.getErr().println(Failure.oneLine(failure));
                    return 1;
                });
        runner = new Thread(
                () -> command.execute(Arrays.stream(args).map(Object::toString).toArray(String[]::new)));
        runner.start();
        await().until(() -> output.toString().endsWith("\n"));
        return output.toString();
    }

    @AfterEach
    void stop() throws InterruptedException {
        stop.request();
        runner.join(Patience.LIMIT.toMillis());
        assertThat(runner.isAlive()).as("still running").isFalse();
    }

    private Path routes(String name, String... steps) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                "- from: {uri: 'direct:" + name + "', steps: [" + String.join(", ", steps) + "]}");
    }

    /** A jar that adds a component under this name. */
    private static Path componentJar(Path file, String scheme) throws IOException {
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(file))) {
            jar.putNextEntry(new JarEntry("META-INF/services/org/apache/camel/component/" + scheme));
            jar.write("class=org.apache.camel.component.log.LogComponent".getBytes(UTF_8));
        }
        return file;
    }

    @Test
    void theClasspathTakesJarsAndFoldersAndARouteFileAnyLetterCase() throws IOException {
        Path jars = Files.createDirectory(folder.resolve("more jars"));
        componentJar(jars.resolve("SECOND.JAR"), "second");

        assertThat(run(
                        routes("ROUTES.YAML", "to: 'first:x'"),
                        routes("more.Yml", "to: 'second:x'"),
                        "--classpath",
                        componentJar(folder.resolve("first.jar"), "first"),
                        "--classpath",
                        jars))
                .startsWith("Running 2 route(s)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            to: 'influxdb2:plant'        | there is no component influxdb2
            marshal: {csv: {}}           | csv
            setBody: {groovy: '1'}       | groovy
            """)
    void theErrorForWhatTheRunnerLacksNamesTheOption(String step, String what) throws IOException {
        assertThat(run(routes("routes.yaml", step))).contains(what, "--classpath");
    }

    @Test
    void aMissingJarIsNamed() throws IOException {
        assertThat(run(routes("routes.yaml", "log: x"), "--classpath", folder.resolve("absent.jar")))
                .contains("absent.jar does not exist");
    }

    @Test
    void aBrokenJarIsNamed() throws IOException {
        Files.writeString(folder.resolve("page.jar"), "<html>404</html>");

        assertThat(run(routes("routes.yaml", "log: x"), "--classpath", folder))
                .contains("page.jar cannot be read as a jar");
    }

    @Test
    void theMetricsTellWhatWaitsForADestination() throws IOException {
        Path notAFolder = Files.createFile(folder.resolve("data"));
        Path routes = Files.writeString(folder.resolve("routes.yaml"), """
                - templatedRoute:
                    routeTemplateRef: singledp-files
                    parameters:
                      - {name: controller, value: "singledp:5?port=sim&model=ssc"}
                      - {name: folder, value: '%s'}
                """.formatted(notAFolder));
        run(routes, "--http-port", 0);
        String page = await().until(output::toString, text -> text.endsWith("/\n"))
                .split("Live page: ", -1)[1]
                .strip();

        await().ignoreExceptions().untilAsserted(() -> {
            try (InputStream metrics = URI.create(page + "metrics").toURL().openStream()) {
                assertThat(new String(metrics.readAllBytes(), UTF_8))
                        .containsPattern("\nsingledp_outbox_waiting\\{destination=\"files:.*data\"} [1-9]")
                        .containsPattern("\nsingledp_outbox_lost_total\\{.*,kind=\"event\"} 0\n");
            }
        });
    }
}
