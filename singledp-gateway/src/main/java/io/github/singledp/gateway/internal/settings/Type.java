// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import java.util.List;
import java.util.Locale;

/** What a setting takes. */
public sealed interface Type<T> {
    Type<String> TEXT = new Text();
    Type<String> SECRET = new Secret();
    Type<Boolean> FLAG = new Flag();

    /** Throws an {@link IllegalArgumentException} that names the setting and what it takes. */
    T parse(String name, String text);

    private static IllegalArgumentException invalid(String name, String text, String wanted) {
        return new IllegalArgumentException(name + "=" + text + " must be " + wanted);
    }

    /** Without the blanks at its ends, which nobody sees. A web page or a word processor leaves no-break ones. */
    static String stripped(String text) {
        return text.replaceAll("^[\\h\\v]+|(?<![\\h\\v])[\\h\\v]+$", "");
    }

    record Text() implements Type<String> {
        @Override
        public String parse(String name, String text) {
            return stripped(text);
        }
    }

    /** Any character counts, and none is ever printed. */
    record Secret() implements Type<String> {
        @Override
        public String parse(String name, String text) {
            return text;
        }
    }

    record Flag() implements Type<Boolean> {
        @Override
        public Boolean parse(String name, String text) {
            if (!stripped(text).matches("(?i)true|false")) {
                throw invalid(name, text, "true or false");
            }
            return Boolean.parseBoolean(stripped(text));
        }
    }

    record WholeNumber(int least, int most) implements Type<Integer> {
        @Override
        public Integer parse(String name, String text) {
            int value = stripped(text).matches("\\d{1,9}") ? Integer.parseInt(stripped(text)) : -1;
            if (value < least || value > most) {
                throw invalid(name, text, "a whole number from " + least + " to " + most);
            }
            return value;
        }
    }

    /** The words are in lower case, and so is the result. */
    record OneOf(List<String> words) implements Type<String> {
        @Override
        public String parse(String name, String text) {
            String word = stripped(text).toLowerCase(Locale.ROOT);
            if (!words.contains(word)) {
                throw invalid(name, text, String.join(" or ", words));
            }
            return word;
        }
    }
}
