// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** The names of one kind that the product shows, to be held against their list in the folder {@code names}. */
final class Names {
    private static final String UPDATE = "mvn test -pl compatibility -am -Dtest='*NamesTest'"
            + " -Dsurefire.failIfNoSpecifiedTests=false -Dnames.update";

    private final Set<String> shown = new TreeSet<>();

    void add(String name) {
        shown.add(name);
    }

    /** Adds the path and type of each value. The fields that are {@code opaque} are listed without their contents. */
    void addFields(String path, JsonNode value, String... opaque) {
        if (value.isArray()) {
            value.forEach(element -> addFields(path + "[]", element, opaque));
        } else if (value.isObject()) {
            value.properties().forEach(field -> {
                String name = path + "." + field.getKey();
                if (Set.of(opaque).contains(field.getKey())) {
                    add(name);
                } else {
                    addFields(name, field.getValue(), opaque);
                }
            });
        } else {
            add(path + " " + value.getNodeType().name().toLowerCase(Locale.ROOT));
        }
    }

    /** With {@code -Dnames.update}, new names are added to the list first. None is ever taken out. */
    void assertListedIn(String list) throws IOException {
        assertListedIn(Path.of("names", list + ".txt"), Boolean.getBoolean("names.update"));
    }

    void assertListedIn(Path file, boolean update) throws IOException {
        Set<String> listed = new TreeSet<>(Files.exists(file) ? Files.readAllLines(file) : Set.of());
        if (update && listed.addAll(shown)) {
            Files.writeString(file, String.join("\n", listed) + "\n");
        }
        assertThat(without(listed, shown))
                .as("These names of %s are released, and users rely on them. Bring them back", file)
                .isEmpty();
        assertThat(without(shown, listed))
                .as("These names are not in %s. If they are to stay for good, run: %s", file, UPDATE)
                .isEmpty();
    }

    private static Set<String> without(Set<String> names, Set<String> others) {
        Set<String> rest = new TreeSet<>(names);
        rest.removeAll(others);
        return rest;
    }
}
