// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Action;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of one command, read with their types checked. Numbers and booleans may stand in quotes. */
final class Fields {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d{1,40}(\\.\\d{0,40})?|\\.\\d{1,40})([eE][+-]?\\d{1,4})?");
    private static final int LONGEST_ID = 256;

    private final Map<?, ?> map;

    Fields(Map<?, ?> map) {
        this.map = new HashMap<>(map);
    }

    boolean has(String key) {
        return map.containsKey(key);
    }

    boolean isNull(String key) {
        return map.get(key) == null;
    }

    /** The value of the first of these keys that is there, made fit for a log. */
    @Nullable
    String asTyped(String... keys) {
        return Stream.of(keys)
                .filter(this::has)
                .findFirst()
                .map(key -> Refusal.quote(map.get(key)))
                .map(quoted -> quoted.substring(1, quoted.length() - 1))
                .orElse(null);
    }

    boolean isAll(String key) {
        return map.get(key) instanceof CharSequence text
                && text.toString().strip().equalsIgnoreCase("all");
    }

    void allowOnly(String verb, List<String> keys) {
        for (Object key : map.keySet()) {
            if (key == null || !keys.contains(key)) {
                throw Refusal.invalid("unknown key %s; '%s' takes %s".formatted(Refusal.quote(key), verb, keys));
            }
        }
    }

    /** The id if it is a valid one, for the result of a command that is not. */
    @Nullable
    Object idIfValid() {
        Object id = map.get("id");
        return (id instanceof String || id instanceof Number) && id.toString().length() <= LONGEST_ID ? id : null;
    }

    @Nullable
    Object id() {
        if (!isNull("id") && idIfValid() == null) {
            throw wrongType("id", "a number, or a text of at most " + LONGEST_ID + " characters");
        }
        return idIfValid();
    }

    String name(String key) {
        if (map.get(key) instanceof CharSequence || map.get(key) instanceof Action) {
            return String.valueOf(map.get(key)).strip();
        }
        throw wrongType(key, "a name in quotes");
    }

    BigDecimal number(String key) {
        BigDecimal number = numberIn(map.get(key));
        if (number == null) {
            throw wrongType(key, "a number such as 80.5");
        }
        return number;
    }

    boolean flag(String key) {
        Object value = map.get(key);
        String text = value instanceof Boolean || value instanceof CharSequence
                ? value.toString().strip()
                : "";
        BigDecimal number = numberIn(value);
        if (text.equalsIgnoreCase("true") || (number != null && number.compareTo(BigDecimal.ONE) == 0)) {
            return true;
        }
        if (text.equalsIgnoreCase("false") || (number != null && number.signum() == 0)) {
            return false;
        }
        throw wrongType(key, "true or false");
    }

    int wholeNumber(String key, int most) {
        BigDecimal number = numberIn(map.get(key));
        for (int candidate = 1; number != null && candidate <= most; candidate++) {
            if (number.compareTo(BigDecimal.valueOf(candidate)) == 0) {
                return candidate;
            }
        }
        throw wrongType(key, most == 1 ? "1" : "a whole number from 1 to " + most);
    }

    @Nullable
    Instant time(String key) {
        Object value = map.get(key);
        try {
            if (value == null || value instanceof Instant) {
                return (Instant) value;
            }
            if (value instanceof CharSequence || value instanceof OffsetDateTime) {
                return OffsetDateTime.parse(value.toString().strip()).toInstant();
            }
        } catch (DateTimeParseException e) {
            // Reported below, like any other wrong value.
        }
        throw wrongType(key, "a time with its offset, such as 2026-12-20T10:16:00Z");
    }

    private static @Nullable BigDecimal numberIn(@Nullable Object value) {
        if (value instanceof BigDecimal exact) {
            return exact;
        }
        String text = value instanceof Number || value instanceof CharSequence
                ? value.toString().strip()
                : "";
        return NUMBER.matcher(text).matches() ? new BigDecimal(text) : null;
    }

    private Refusal wrongType(String key, String wanted) {
        return Refusal.invalid("'%s' must be %s, not %s".formatted(key, wanted, Refusal.quote(map.get(key))));
    }
}
