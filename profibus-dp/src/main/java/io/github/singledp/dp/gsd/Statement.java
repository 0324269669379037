// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.internal.TextDecoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One logical line of a GSD file, without comments: {@code keyword(argument) = value}.
 *
 * @param keyword in lower case
 * @param line where it starts
 */
record Statement(int line, String keyword, String argument, String value) {
    private static final Pattern PARTS =
            Pattern.compile("([^\\s=(]*+)\\s*+(?:\\(([^)]*+)\\))?\\s*+=?(.*)", Pattern.DOTALL);
    private static final Pattern NUMBER = Pattern.compile("([+-]?)(?:0[xX]0*(\\p{XDigit}{1,8})|0*(\\d{1,10}))");
    private static final String MARKER = "#profibus_dp";
    private static final int LONGEST_NUMBER = 40;

    /** The statements after the marker. */
    static List<Statement> readAll(byte[] content) {
        List<Statement> statements = new ArrayList<>();
        StringBuilder joined = new StringBuilder();
        boolean marked = false;
        boolean quoted = false;
        int number = 0;
        int first = 1;
        // The empty line at the end closes a continuation in the last line.
        for (String physical : (Iterable<String>) (decode(content) + "\n\n").lines()::iterator) {
            number++;
            if (!marked) {
                marked = physical.strip().toLowerCase(Locale.ROOT).startsWith(MARKER);
                continue;
            }
            first = joined.isEmpty() ? number : first;
            int end = 0;
            while (end < physical.length() && (quoted || physical.charAt(end) != ';')) {
                quoted ^= physical.charAt(end++) == '"';
            }
            String text = physical.substring(0, end).stripTrailing();
            if (text.endsWith("\\")) {
                joined.append(text, 0, text.length() - 1);
                continue;
            }
            Matcher parts = PARTS.matcher(joined.append(text).toString().strip());
            if (parts.matches() && !parts.group(1).isEmpty()) {
                statements.add(new Statement(
                        first,
                        parts.group(1).toLowerCase(Locale.ROOT),
                        Objects.toString(parts.group(2), "").strip(),
                        parts.group(3).strip()));
            }
            joined.setLength(0);
            quoted = false;
        }
        if (!marked) {
            throw new GsdException(
                    "no line reads #Profibus_DP, so this is no PROFIBUS GSD file; ask the vendor for one");
        }
        return statements;
    }

    /** Blanks out a stray byte-order mark, DOS's end of file, and the no-break space of text pasted from a manual. */
    private static String decode(byte[] content) {
        return TextDecoding.decode(content)
                .replace('\uFEFF', ' ')
                .replace('\u001A', ' ')
                .replace('\u00A0', ' ');
    }

    GsdException error(String problem) {
        return new GsdException("line " + line + ": " + problem);
    }

    int number(int most) {
        return (int) number(value, 0, most);
    }

    long number(String text, long least, long most) {
        String stripped = text.strip();
        String shown = stripped.length() > LONGEST_NUMBER ? stripped.substring(0, LONGEST_NUMBER) + "..." : stripped;
        Matcher digits = NUMBER.matcher(shown);
        if (digits.matches()) {
            long size = digits.group(2) != null ? Long.parseLong(digits.group(2), 16) : Long.parseLong(digits.group(3));
            long number = digits.group(1).equals("-") ? -size : size;
            if (number >= least && number <= most) {
                return number;
            }
        }
        throw error("expected a number from " + least + " to " + most + ", found '" + shown + "'");
    }

    /** Byte values between commas. */
    Bytes bytes(String text) {
        return Bytes.of(Arrays.stream(text.split("[,\\s]+"))
                .filter(item -> !item.isEmpty())
                .mapToInt(item -> (int) number(item, 0, 0xFF))
                .toArray());
    }

    /** The value without its quotes. */
    String text() {
        return value.replace("\"", "").strip();
    }
}
