// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.service.support.TextFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files that a service is started with. */
public final class Sources {
    static final Pattern YAML = Pattern.compile("\\.ya?ml$", Pattern.CASE_INSENSITIVE);

    private static final int MOST_MEBIBYTES = 1;

    private final List<Path> yamlFiles;
    private final @Nullable Path propertiesFile;

    /** A pipe can be read only once. */
    private final Map<Path, SourceFile> fromPipes = new HashMap<>();

    public Sources(List<Path> yamlFiles, @Nullable Path propertiesFile) {
        this.yamlFiles = yamlFiles;
        this.propertiesFile = propertiesFile;
    }

    /** Reads them as they are now. */
    public Configuration read(Faults faults) {
        List<SourceFile> yaml = new ArrayList<>();
        for (Path file : yamlFiles) {
            if (YAML.matcher(file.toString()).find()) {
                read(file, faults).ifPresent(yaml::add);
            } else {
                faults.add(
                        new Place(file.toString(), 1),
                        "this is no YAML file; name plant files and route files *.yaml, and give a properties file with --properties");
            }
        }
        return Configuration.of(
                yaml,
                propertiesFile == null ? null : read(propertiesFile, faults).orElse(null),
                faults);
    }

    private Optional<SourceFile> read(Path file, Faults faults) {
        if (fromPipes.containsKey(file)) {
            return Optional.of(fromPipes.get(file));
        }
        boolean isPipe = !Files.isRegularFile(file);
        Optional<SourceFile> read = faults.attempt(
                new Place(file.toString(), 1),
                () -> new SourceFile(file.toString(), TextFiles.read(file, MOST_MEBIBYTES)));
        read.filter(source -> isPipe).ifPresent(source -> fromPipes.put(file, source));
        return read;
    }
}
