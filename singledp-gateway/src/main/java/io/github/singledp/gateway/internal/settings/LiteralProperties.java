// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.component.properties.DefaultPropertiesLookup;
import org.apache.camel.component.properties.DefaultPropertiesParser;
import org.apache.camel.component.properties.PropertiesComponent;
import org.apache.camel.component.properties.PropertiesLookup;
import org.apache.camel.spi.PropertiesFunction;
import org.apache.camel.util.IOHelper;
import org.apache.camel.util.URISupport;
import org.jspecify.annotations.Nullable;

/**
 * Camel's placeholders, with values taken literally. Camel alone parses what {@code {{env:...}}} gives again, so that braces
 * in a password fail, and the failure prints it. It also drops a backslash near the end of a value. So the characters that
 * mean something to its parser are hidden from it.
 */
public class LiteralProperties extends PropertiesComponent {
    private static final String MEANINGFUL = "\\{}@";
    /** Unicode keeps these for a program's inner use. */
    private static final String HIDDEN = "\uFDD0\uFDD1\uFDD2\uFDD3";

    private static final Pattern PLACEHOLDER_OR_ESCAPE = Pattern.compile("(?s)\\{\\{.*}}|\\\\(\\{\\{|}})");
    private static final Pattern PLAIN_BACKSLASH = Pattern.compile("\\\\(?!\\\\?(\\{\\{|}}))");
    private static final Pattern MISSING_VARIABLE = Pattern.compile("^Property with key \\[env:(\\w+)] using function");

    /** Results that look like placeholders. Camel hands a result back several times on its way to an option. */
    private final Set<String> settled = ConcurrentHashMap.newKeySet();

    public LiteralProperties() {
        setPropertiesParser(new DefaultPropertiesParser(this) {
            @Override
            public @Nullable String parseProperty(String key, @Nullable String value, PropertiesLookup lookup) {
                return value == null ? null : hideAllButPlaceholders(key, value);
            }
        });
    }

    /** The context's own properties, if they are literal; otherwise a view of them that is. */
    static org.apache.camel.spi.PropertiesComponent of(CamelContext camel) {
        return camel.getPropertiesComponent() instanceof PropertiesComponent theirs
                        && !(theirs instanceof LiteralProperties)
                ? new View(theirs)
                : camel.getPropertiesComponent();
    }

    /** The variable {@code DB_PASSWORD} stands in for the property {@code db.password}, and is as literal as any other. */
    private static String hideAllButPlaceholders(String key, String value) {
        return PLACEHOLDER_OR_ESCAPE.matcher(value).find() && !value.equals(IOHelper.lookupEnvironmentVariable(key))
                ? PLAIN_BACKSLASH.matcher(value).replaceAll(HIDDEN.substring(0, 1))
                : swap(value, MEANINGFUL, HIDDEN);
    }

    private static String swap(String text, String from, String to) {
        String swapped = text;
        for (int at = 0; at < from.length(); at++) {
            swapped = swapped.replace(from.charAt(at), to.charAt(at));
        }
        return swapped;
    }

    @Nullable
    PropertiesFunction function(@Nullable String name) {
        return super.getPropertiesFunction(name);
    }

    @Override
    public @Nullable PropertiesFunction getPropertiesFunction(@Nullable String name) {
        PropertiesFunction function = function(name);
        return function == null ? null : new Hiding(function);
    }

    @Override
    protected @Nullable String parseUri(String text, PropertiesLookup lookup, boolean keepUnresolvedOptional) {
        if (settled.contains(text)) {
            return text;
        }
        try {
            String result = super.parseUri(text, lookup, keepUnresolvedOptional);
            // Braces that are not hidden belong to an optional placeholder, which a later pass resolves.
            return result == null ? null : reveal(result, !result.contains(PREFIX_TOKEN));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(withoutValues(String.valueOf(e.getMessage()))
                    + (text.matches("(?s)[\\w+-]+:.*") ? " in " + URISupport.sanitizeUri(text) : ""));
        }
    }

    private String reveal(String hidden, boolean isFinal) {
        String text = swap(hidden, HIDDEN, MEANINGFUL);
        if (isFinal && text.contains(PREFIX_TOKEN) && !text.equals(hidden)) {
            settled.add(text);
        }
        return text;
    }

    /** Camel's messages end with the text as far as it is resolved, secrets and all. */
    private static String withoutValues(String message) {
        Matcher variable = MISSING_VARIABLE.matcher(message);
        return variable.find()
                ? "the environment variable " + variable.group(1) + " is not set"
                : message.replaceFirst("(?s),? from (the )?(text|input): .*", "");
    }

    /** What Camel takes for the name of a property may be a part of the secret. */
    public static IllegalArgumentException unresolved(String name, boolean isSecret, IllegalArgumentException cause) {
        String why = String.valueOf(cause.getMessage());
        return new IllegalArgumentException(name + ": "
                + (!isSecret || why.startsWith("the environment variable")
                        ? why
                        : "what stands in {{ }} is no property; put a password with such braces into the environment,"
                                + " and write {{env:NAME}}"));
    }

    private final class Hiding implements PropertiesFunction {
        private final PropertiesFunction function;

        Hiding(PropertiesFunction function) {
            this.function = function;
        }

        @Override
        public String getName() {
            return function.getName();
        }

        @Override
        public @Nullable String apply(String argument) {
            String value = function.apply(swap(argument, HIDDEN, MEANINGFUL));
            if (value != null && value.contains(PREFIX_TOKEN)) {
                // An option of a URI comes back by itself.
                settled.add(value);
            }
            return value == null ? null : swap(value, MEANINGFUL, HIDDEN);
        }

        @Override
        public boolean lookupFirst(String argument) {
            return function.lookupFirst(argument);
        }

        @Override
        public boolean optional(String argument) {
            return function.optional(argument);
        }
    }

    /** Reads an application's properties, and changes nothing about how the application itself reads them. */
    private static final class View extends LiteralProperties {
        private final PropertiesComponent theirs;

        View(PropertiesComponent theirs) {
            this.theirs = theirs;
            setCamelContext(theirs.getCamelContext());
            setEnvironmentVariableMode(ENVIRONMENT_VARIABLES_MODE_NEVER);
            setSystemPropertiesMode(SYSTEM_PROPERTIES_MODE_NEVER);
            build();
        }

        @Override
        @Nullable
        PropertiesFunction function(@Nullable String name) {
            return theirs.getPropertiesFunction(name);
        }

        @Override
        protected @Nullable String parseUri(String text, PropertiesLookup unused, boolean keepUnresolvedOptional) {
            return super.parseUri(text, (name, byDefault) -> asWritten(name), keepUnresolvedOptional);
        }

        private @Nullable String asWritten(String name) {
            return theirs.getPropertiesParser()
                    .parseUri(
                            "{{?" + name + "}}",
                            new DefaultPropertiesLookup(theirs),
                            false,
                            false,
                            /* nestedPlaceholder= */ false);
        }
    }
}
