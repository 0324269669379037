// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A value as it was typed, placeholders and all.
 *
 * @param items null unless it was written as a list, which the text then has with commas
 */
public record Stated(Place place, String text, @Nullable List<String> items) {
    public Stated(Place place, String text) {
        this(place, text, null);
    }

    /** The names in it, however they are separated. */
    public List<String> words() {
        return Arrays.stream(text.split("[,\\h\\v]+"))
                .filter(word -> !word.isEmpty())
                .toList();
    }

    /** The text may be a secret. */
    @Override
    public String toString() {
        return "the value at " + place;
    }
}
