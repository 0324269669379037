// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers as GSDML lists them, such as {@code 1 4..7}. */
public final class ValueList {
    private static final Pattern ITEM = Pattern.compile("(\\d{1,5})(?:\\.\\.(\\d{1,5}))?");
    private static final int HIGHEST = 0xFFFF;
    private static final int MOST_ITEMS = 1024;

    private record Range(int first, int last) {}

    private final List<Range> ranges;

    private ValueList(List<Range> ranges) {
        this.ranges = ranges;
    }

    /** Null if the text is no such list. */
    static @Nullable ValueList parse(String text) {
        List<Range> ranges = new ArrayList<>();
        for (String item : text.isBlank() ? new String[0] : text.strip().split("\\s+", MOST_ITEMS)) {
            Matcher ends = ITEM.matcher(item);
            if (!ends.matches()) {
                return null;
            }
            int first = Integer.parseInt(ends.group(1));
            int last = ends.group(2) == null ? first : Integer.parseInt(ends.group(2));
            if (first > last || last > HIGHEST) {
                return null;
            }
            ranges.add(new Range(first, last));
        }
        return new ValueList(List.copyOf(ranges));
    }

    public boolean contains(int value) {
        return ranges.stream().anyMatch(range -> value >= range.first && value <= range.last);
    }

    /** Each number once, in the order of the list. */
    public IntStream values() {
        return ranges.stream()
                .flatMapToInt(range -> IntStream.rangeClosed(range.first, range.last))
                .distinct();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ValueList that && ranges.equals(that.ranges);
    }

    @Override
    public int hashCode() {
        return ranges.hashCode();
    }

    @Override
    public String toString() {
        return ranges.stream()
                .map(range -> range.first + (range.last > range.first ? ".." + range.last : ""))
                .collect(Collectors.joining(" "));
    }
}
