// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the name that a user has meant. */
public final class Spelling {
    private static final int LONGEST = 60;

    private Spelling() {}

    /** The nearest, however far it is. */
    public static String nearest(String typed, Collection<String> names) {
        return names.stream()
                .min(Comparator.comparingInt((String name) -> distance(typed, name))
                        .thenComparing(name -> !name.startsWith(typed)))
                .orElseThrow();
    }

    /** The nearest, if a slip of the fingers explains the difference. */
    public static Optional<String> meant(String typed, Collection<String> names) {
        return Optional.of(names)
                .filter(all -> !all.isEmpty())
                .map(all -> nearest(typed, all))
                .filter(name -> distance(typed, name) <= Math.min(3, (name.length() + 1) / 3));
    }

    /** The end of a message about an unknown name. */
    public static String didYouMean(String typed, Collection<String> names, String otherwise) {
        return meant(typed, names).map(name -> "did you mean '" + name + "'?").orElse(otherwise);
    }

    /** Levenshtein's, whatever the letter case. */
    private static int distance(String typed, String name) {
        String from = typed.substring(0, Math.min(typed.length(), LONGEST)).toLowerCase(Locale.ROOT);
        String to = name.toLowerCase(Locale.ROOT);
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
