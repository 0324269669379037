// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import java.util.List;

/** YAML as it is written. Every scalar is text, so {@code on} is no boolean and {@code 010} no eight. */
sealed interface Yaml {
    Place place();

    /** Where a value is left out. */
    record Nothing(Place place) implements Yaml {}

    record Text(Place place, String text) implements Yaml {}

    record Sequence(Place place, List<Yaml> items) implements Yaml {}

    /** A key may be there twice. */
    record Mapping(Place place, List<Pair> pairs) implements Yaml {
        boolean has(String key) {
            return pairs.stream().anyMatch(pair -> pair.key().equals(key));
        }
    }

    record Pair(Place place, String key, Yaml value) {}
}
