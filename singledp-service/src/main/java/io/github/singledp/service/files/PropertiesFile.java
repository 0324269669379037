// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.gateway.internal.settings.Type;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A properties file as people type it. Java's escapes and continued lines work, but a Windows path keeps its backslashes,
 * and blanks at the end of a line do not count.
 */
public final class PropertiesFile {
    private static final Pattern KEY_AND_VALUE =
            Pattern.compile("(?s)((?:[^\\h=:\\\\]|\\\\.)*+)\\h*+[=:]?+[ \\t\\f]*+(.*)");
    private static final Pattern NEXT_SETTING = Pattern.compile("(?s)[#!].*|[\\w-]+\\.[\\w.\\[\\]-]+\\h*=.*|\\h*");
    private static final Pattern DRIVE = Pattern.compile("(?<!\\p{Alnum})\\p{Alpha}:\\\\(?!\\\\)");
    private static final Pattern SECRET = Pattern.compile("(?i).*(password|passphrase|secret|token).*");

    /** No setting of ours takes a control character, so the backslash in {@code data\new} is part of a path. */
    private static final Pattern OURS =
            Pattern.compile("(plant|mqtt|sparkplug|db|camel\\.component\\.(singledp|paho))\\..*");

    private static final Pattern ESCAPES_OF_OURS =
            Pattern.compile("(?s)(?:[^\\\\]|\\\\(?:[\\\\:=#! ]|u\\p{XDigit}{4}))*+");
    private static final Pattern ESCAPES_OF_JAVA = Pattern.compile("(?s)(?:[^\\\\]|\\\\(?:[^u]|u\\p{XDigit}{4}))*+");

    /** Lines count from 1. */
    public record Entry(int line, String key, String value) {}

    private PropertiesFile() {}

    public static List<Entry> parse(String text) {
        List<String> lines = text.lines().toList();
        List<Entry> entries = new ArrayList<>();
        for (int at = 0; at < lines.size(); ) {
            int first = at;
            StringBuilder line = new StringBuilder(lines.get(at++).replaceFirst("^[\\h\\f]+", ""));
            if (line.isEmpty() || line.charAt(0) == '#' || line.charAt(0) == '!') {
                continue;
            }
            while (endsInEscape(line)
                    && at < lines.size()
                    && !NEXT_SETTING.matcher(lines.get(at)).matches()) {
                line.deleteCharAt(line.length() - 1).append(lines.get(at++).stripLeading());
            }
            entries.add(entry(first + 1, line.toString()));
        }
        return entries;
    }

    /** Whether the value of this key must never be printed. */
    public static boolean isSecret(String key) {
        return SECRET.matcher(key).matches();
    }

    private static boolean endsInEscape(CharSequence line) {
        int backslashes = 0;
        while (backslashes < line.length() && line.charAt(line.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return backslashes % 2 == 1;
    }

    private static Entry entry(int number, String line) {
        Matcher parts = KEY_AND_VALUE.matcher(line);
        if (!parts.matches()) {
            throw new IllegalStateException("the pattern takes any line");
        }
        String key = unescaped(parts.group(1), ESCAPES_OF_JAVA);
        String typed = parts.group(2);
        String visible = Type.stripped(typed);
        // A password may end in a blank, but not one that comes from elsewhere.
        boolean keepsBlanks = isSecret(key) && !visible.endsWith("}}") && !visible.isEmpty();
        String value = keepsBlanks ? typed : visible;
        if (DRIVE.matcher(value).find()) {
            return new Entry(number, key, value);
        }
        boolean isOurs = OURS.matcher(key).matches();
        boolean escapesBlank = !isOurs && endsInEscape(value) && typed.startsWith(value + " ");
        return new Entry(
                number, key, unescaped(escapesBlank ? value + " " : value, isOurs ? ESCAPES_OF_OURS : ESCAPES_OF_JAVA));
    }

    /** As typed, unless each backslash in it begins one of these escapes. */
    private static String unescaped(String text, Pattern escapes) {
        if (!text.contains("\\") || !escapes.matcher(text).matches()) {
            return text;
        }
        Properties one = new Properties();
        try {
            one.load(new StringReader("key=" + text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return one.getProperty("key", "");
    }

    /** Of a key that is there twice, the last value counts. */
    public static Properties toProperties(List<Entry> entries) {
        Properties properties = new Properties();
        entries.forEach(entry -> properties.setProperty(entry.key(), entry.value()));
        return properties;
    }
}
