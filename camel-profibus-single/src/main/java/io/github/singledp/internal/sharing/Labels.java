// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The options {@code name} and {@code zoneNames}. It is enough that one endpoint of a controller states each.
 *
 * @param zoneNames from zone 1 on, and empty for a zone without a name
 */
public record Labels(@Nullable String name, List<String> zoneNames) {
    static final Labels NONE = new Labels(null, List.of());

    private static final int LONGEST = 64;
    /** What would break a line of the log, or turn its text around. */
    private static final Pattern NO_TEXT = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

    /** From the options as they are written. */
    public static Labels of(@Nullable String name, @Nullable String zoneNames, int zones) {
        List<String> names = new ArrayList<>();
        split(zoneNames == null ? "" : zoneNames).forEach(each -> names.add(checked("each of the zoneNames", each)));
        while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
            names.remove(names.size() - 1);
        }
        if (names.size() > zones) {
            throw new IllegalArgumentException(
                    "zoneNames has %s names for %s zone(s); remove some, or put a name with a comma in quotes in a plant file, and write \\, elsewhere"
                            .formatted(names.size(), zones));
        }
        return new Labels(name == null || name.isBlank() ? null : checked("name", name), List.copyOf(names));
    }

    private static String checked(String what, String name) {
        if (name.codePointCount(0, name.length()) > LONGEST) {
            throw new IllegalArgumentException(what + " must have at most " + LONGEST + " characters; shorten it");
        }
        if (NO_TEXT.matcher(name).find()) {
            throw new IllegalArgumentException(what + " must be one line of text; remove its control characters");
        }
        return name.strip();
    }

    private static List<String> split(String option) {
        List<String> names = new ArrayList<>();
        StringBuilder name = new StringBuilder();
        for (int at = 0; at < option.length(); at++) {
            if (option.startsWith("\\,", at) || option.startsWith("\\\\", at)) {
                name.append(option.charAt(++at));
            } else if (option.charAt(at) == ',') {
                names.add(name.toString());
                name.setLength(0);
            } else {
                name.append(option.charAt(at));
            }
        }
        names.add(name.toString());
        return names;
    }

    /** The value of the option {@code zoneNames} that gives these names. */
    public static String optionFor(List<String> zoneNames) {
        return zoneNames.stream()
                .map(name -> name.replace("\\", "\\\\").replace(",", "\\,"))
                .collect(Collectors.joining(","));
    }

    /** What these leave open comes from the others. */
    Labels or(Labels others) {
        return new Labels(name != null ? name : others.name, zoneNames.isEmpty() ? others.zoneNames : zoneNames);
    }

    /** Those that are stated, as options with their values. */
    Map<String, String> stated() {
        Map<String, String> options =
                new TreeMap<>(Map.of("name", name == null ? "" : name, "zoneNames", optionFor(zoneNames)));
        options.values().removeIf(String::isEmpty);
        return options;
    }

    ProcessImage on(ProcessImage image) {
        if (equals(NONE)) {
            return image;
        }
        List<Zone> zones = zoneNames.isEmpty()
                ? image.zones()
                : image.zones().stream().map(this::on).toList();
        return new ProcessImage(
                image.address(), image.model(), image.time(), image.quality(), image.reason(), zones, name);
    }

    private Zone on(Zone zone) {
        String own = zone.zone() <= zoneNames.size() ? zoneNames.get(zone.zone() - 1) : "";
        return own.isEmpty() ? zone : zone.withName(own);
    }
}
