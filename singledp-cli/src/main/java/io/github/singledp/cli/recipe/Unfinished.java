// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.recipe;

import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A note beside the recipe, of the values that a load may have written without storing them. A controller shows such a
 * value like any other, so the next load would see no difference, and a power cut would bring the old one back.
 */
public record Unfinished(Path recipe) {
    private Path file() {
        return Path.of(recipe + ".unfinished");
    }

    public Set<String> read() {
        return Files.isRegularFile(file()) ? TextFiles.read(file()).lines().collect(Collectors.toSet()) : Set.of();
    }

    /** False if it cannot be written. */
    public boolean note(Collection<String> labels) {
        try {
            if (labels.isEmpty()) {
                Files.deleteIfExists(file());
            } else {
                TextFiles.replace(file(), String.join("\n", labels) + "\n");
            }
            return true;
        } catch (IOException | Failure e) {
            return labels.isEmpty();
        }
    }
}
