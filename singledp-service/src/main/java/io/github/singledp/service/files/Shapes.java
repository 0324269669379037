// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.internal.model.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes YAML apart. What has the wrong shape becomes a fault and is left out, so that the reading can go on. */
final class Shapes {
    private static final Pattern KEY_RUN_ON = Pattern.compile("(?s)([\\w.]+)\\h*[:=].*");

    private final Faults faults;

    Shapes(Faults faults) {
        this.faults = faults;
    }

    /** With keys of the user's choice. One that is left empty, as when its lines are commented out, has none. */
    Map<String, Yaml.Pair> entries(Yaml node, String what) {
        return byKey(pairs(node, what));
    }

    /** A misspelt key is a fault, but is read as the one that was meant. That spares the user faults that follow from it. */
    Map<String, Yaml.Pair> fields(Yaml node, String what, Collection<String> known, UnaryOperator<String> advice) {
        List<Yaml.Pair> fields = new ArrayList<>();
        Yaml.Pair before = null;
        List<Yaml.Pair> pairs = pairs(node, what);
        for (Yaml.Pair pair : pairs) {
            String key = pair.key();
            Matcher runOn = KEY_RUN_ON.matcher(key);
            if (known.contains(key)) {
                fields.add(pair);
                before = pair;
            } else if (runOn.matches() && known.contains(runOn.group(1))) {
                faults.add(pair.place(), "write a colon and a blank after " + runOn.group(1));
                String rest = key.substring(runOn.end(1)).strip().substring(1);
                before = new Yaml.Pair(pair.place(), runOn.group(1), new Yaml.Text(pair.place(), rest));
                fields.add(before);
            } else if (before != null && isCutOffFrom(before, pair)) {
                faults.add(
                        pair.place(),
                        "a comma ends the value of " + before.key()
                                + ", and what follows is no known key; write a number with a point, a list in [brackets], and a text with a comma in 'quotes'");
            } else {
                String shown = runOn.matches() ? runOn.group(1) : key;
                faults.add(
                        pair.place(),
                        "unknown key '" + shown + "' in " + what + "; "
                                + Spelling.didYouMean(shown, known, advice.apply(shown)));
                Spelling.meant(key, known)
                        .filter(meant -> !((Yaml.Mapping) node).has(meant))
                        .ifPresent(meant -> fields.add(new Yaml.Pair(pair.place(), meant, pair.value())));
            }
        }
        return byKey(fields);
    }

    /** Whatever follows a secret on its line may be the rest of it, and is not printed. */
    private static boolean isCutOffFrom(Yaml.Pair before, Yaml.Pair unknown) {
        return before.place().equals(unknown.place())
                && (unknown.value() instanceof Yaml.Nothing || PropertiesFile.isSecret(before.key()));
    }

    private List<Yaml.Pair> pairs(Yaml node, String what) {
        if (node instanceof Yaml.Mapping mapping) {
            return mapping.pairs();
        }
        if (!(node instanceof Yaml.Nothing)) {
            faults.add(
                    node.place(),
                    what + " must be keys with values, as in {key: value}"
                            + (node instanceof Yaml.Sequence
                                    ? "; remove the dashes or the [brackets]"
                                    : ", with a blank after each colon"));
        }
        return List.of();
    }

    private Map<String, Yaml.Pair> byKey(List<Yaml.Pair> pairs) {
        Map<String, Yaml.Pair> byKey = new LinkedHashMap<>();
        for (Yaml.Pair pair : pairs) {
            Yaml.Pair first = byKey.putIfAbsent(pair.key(), pair);
            if (first != null) {
                faults.add(
                        pair.place(),
                        pair.key() + " is stated twice, first on "
                                + first.place().seenFrom(pair.place())
                                + "; remove one, or begin a new controller with a dash");
            }
        }
        return byKey;
    }

    Optional<Stated> value(Yaml.Pair pair, boolean takesList) {
        if (pair.value() instanceof Yaml.Text text) {
            return Optional.of(new Stated(pair.place(), text.text()));
        }
        if (takesList
                && pair.value() instanceof Yaml.Sequence list
                && list.items().stream().allMatch(Yaml.Text.class::isInstance)) {
            List<String> items =
                    list.items().stream().map(item -> ((Yaml.Text) item).text()).toList();
            return Optional.of(new Stated(pair.place(), String.join(",", items), items));
        }
        boolean isUnquotedPlaceholder =
                pair.value() instanceof Yaml.Mapping mapping && mapping.pairs().isEmpty();
        if (pair.value() instanceof Yaml.Nothing) {
            faults.add(
                    pair.place(),
                    pair.key() + " has no value; give it one, or remove it. Put a text that begins with # in 'quotes'");
        } else if (!isUnquotedPlaceholder || !faults.has(YamlReader.UNQUOTED_PLACEHOLDER)) {
            faults.add(
                    pair.place(),
                    pair.key() + (takesList ? " takes a list of names, as in [one, two]" : " takes one value")
                            + "; put a text with brackets or a colon in 'quotes'");
        }
        return Optional.empty();
    }
}
