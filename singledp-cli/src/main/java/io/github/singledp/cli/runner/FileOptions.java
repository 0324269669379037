// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.service.AddedClasspath;
import io.github.singledp.service.files.Sources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files of a service, as {@code run} and {@code validate} take them. */
final class FileOptions {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE.yaml",
            description = "A plant file, files with routes in Camel's YAML, or both.")
    private List<Path> files = List.of();

    @Option(names = "--properties", paramLabel = "FILE", description = "Settings and placeholders.")
    private @Nullable Path propertiesFile;

    @Option(
            names = "--classpath",
            paramLabel = "JAR_OR_FOLDER",
            description = "Adds a jar, or a folder of jars: other Camel components, or JDBC drivers. Repeatable.")
    private List<Path> classpath = new ArrayList<>();

    Sources sources() {
        return new Sources(files, propertiesFile);
    }

    AddedClasspath installClasspath() throws IOException {
        return AddedClasspath.install(classpath);
    }
}
