// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Reads YAML from the parser's events, which keeps every line number and bounds what aliases can blow up to. */
final class YamlReader {
    static final String UNQUOTED_PLACEHOLDER = "a placeholder needs quotes, as in \"{{env:NAME}}\"";

    private static final int DEEPEST = 100;

    /** Characters, with each value counted as {@value #WEIGHT_OF_VALUE} more, and each alias as what it stands for. */
    private static final long HEAVIEST = 12 << 20;

    private static final int WEIGHT_OF_VALUE = 16;
    private static final String QUOTES = "put the text in 'single quotes'";

    private record Anchored(Yaml value, long weight, int height) {}

    private static final class Unreadable extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final int line;

        Unreadable(Event at, String message) {
            super(message);
            line = lineOf(at);
        }
    }

    private final SourceFile file;
    private final int[] codePoints;
    private final Faults slips;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final Map<String, Place> unusedOnText = new LinkedHashMap<>();
    private long weight;
    private int deepest;

    private YamlReader(SourceFile file, Faults slips) {
        this.file = file;
        this.codePoints = file.text().codePoints().toArray();
        this.slips = slips;
        // With a smaller buffer, the parser copies a long line over and over.
        LoadSettings settings =
                LoadSettings.builder().setBufferSize(file.text().length() + 2).build();
        this.events = new Parse(settings).parseString(file.text()).iterator();
    }

    /**
     * Null if it cannot be read, which is then among the faults.
     *
     * @param slips gets what is valid YAML, but would lose a part of a text
     */
    static @Nullable Yaml read(SourceFile file, Faults faults, Faults slips) {
        try {
            return new YamlReader(file, slips).document();
        } catch (YamlEngineException e) {
            SyntaxErrors.report(e, file, faults);
        } catch (Unreadable e) {
            faults.add(file.at(e.line), String.valueOf(e.getMessage()));
        }
        return null;
    }

    private Yaml document() {
        Yaml found = new Yaml.Nothing(file.at(1));
        while (events.hasNext()) {
            if (events.next() instanceof NodeEvent start) {
                Yaml next = value(start, 1);
                if (found instanceof Yaml.Nothing) {
                    found = next;
                } else if (!(next instanceof Yaml.Nothing)) {
                    throw new Unreadable(
                            start,
                            "a second document begins here; remove the line --- above it, or put it into a file of its own");
                }
            }
        }
        unusedOnText.values().forEach(place -> slips.add(place, "YAML drops a word that begins with &; " + QUOTES));
        return found;
    }

    private Yaml value(Event start, int depth) {
        if (start instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw new Unreadable(
                        start, "a word that begins with * is an alias, and this one has no anchor above; " + QUOTES);
            }
            unusedOnText.remove(alias.getAlias().getValue());
            grow(start, anchored.weight, depth + anchored.height);
            return anchored.value;
        }
        long weightBefore = weight;
        int deepestBefore = deepest;
        deepest = 0;
        grow(start, WEIGHT_OF_VALUE, depth);
        Yaml value = start instanceof ScalarEvent scalar
                ? scalar(scalar)
                : start instanceof SequenceStartEvent ? sequence(start, depth) : mapping(start, depth);
        ((NodeEvent) start).getAnchor().ifPresent(anchor -> {
            anchors.put(anchor.getValue(), new Anchored(value, weight - weightBefore, deepest - depth));
            if (start instanceof ScalarEvent) {
                unusedOnText.put(anchor.getValue(), value.place());
            }
        });
        deepest = Math.max(deepest, deepestBefore);
        return value;
    }

    private void grow(Event at, long by, int depth) {
        weight += by;
        deepest = Math.max(deepest, depth);
        if (depth > DEEPEST) {
            throw new Unreadable(
                    at, "this is nested more than " + DEEPEST + " levels deep; check that it is the right file");
        }
        if (weight > HEAVIEST) {
            throw new Unreadable(at, "with its aliases written out, the file is too large; use fewer of them");
        }
    }

    private Yaml scalar(ScalarEvent scalar) {
        Place place = file.at(lineOf(scalar));
        String text = scalar.getValue();
        weight += text.length();
        if (scalar.getTag().filter(tag -> !tag.endsWith(":str")).isPresent()) {
            slips.add(place, "YAML drops a word that begins with !; " + QUOTES);
        }
        if (!scalar.isPlain()) {
            return new Yaml.Text(place, text);
        }
        int end = scalar.getEndMark().map(Mark::getIndex).orElse(0);
        if (!text.isEmpty() && new String(codePoints, end, Math.min(3, codePoints.length - end)).matches(" #\\d")) {
            slips.warn(
                    place,
                    "YAML takes a # after a blank for the start of a comment; if it belongs to the value, " + QUOTES);
        }
        if (text.matches("(?s)[\u201C\u201D\u201E\u2018\u2019\u201A].*")) {
            slips.warn(place, "typographic quotes become a part of the text; use ' or \" instead");
        }
        return text.isEmpty() ? new Yaml.Nothing(place) : new Yaml.Text(place, text);
    }

    private Yaml sequence(Event start, int depth) {
        List<Yaml> items = new ArrayList<>();
        for (Event next = events.next(); next instanceof NodeEvent; next = events.next()) {
            items.add(value(next, depth + 1));
        }
        return new Yaml.Sequence(file.at(lineOf(start)), items);
    }

    private Yaml mapping(Event start, int depth) {
        List<Yaml.Pair> pairs = new ArrayList<>();
        List<Yaml.Pair> merged = new ArrayList<>();
        for (Event next = events.next(); next instanceof NodeEvent; next = events.next()) {
            Yaml key = value(next, depth + 1);
            Yaml value = value(events.next(), depth + 1);
            if (!(key instanceof Yaml.Text name)) {
                slips.add(
                        key.place(),
                        key instanceof Yaml.Mapping ? UNQUOTED_PLACEHOLDER : "a key is missing before the colon");
            } else if (name.text().equals("<<")) {
                merge(value, merged);
            } else {
                pairs.add(new Yaml.Pair(name.place(), name.text(), value));
            }
        }
        Set<String> keys = pairs.stream().map(Yaml.Pair::key).collect(Collectors.toCollection(HashSet::new));
        merged.stream().filter(pair -> keys.add(pair.key())).forEach(pairs::add);
        return new Yaml.Mapping(file.at(lineOf(start)), pairs);
    }

    private void merge(Yaml from, List<Yaml.Pair> into) {
        if (from instanceof Yaml.Mapping mapping) {
            into.addAll(mapping.pairs());
        } else if (from instanceof Yaml.Sequence several) {
            several.items().forEach(each -> merge(each, into));
        } else {
            slips.add(from.place(), "<< takes the alias of a mapping, as in <<: *usual");
        }
    }

    private static int lineOf(Event event) {
        return event.getStartMark().map(mark -> mark.getLine() + 1).orElse(1);
    }
}
