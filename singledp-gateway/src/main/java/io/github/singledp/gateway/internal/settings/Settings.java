// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import static java.util.Objects.requireNonNullElse;

import java.util.Map;
import java.util.Optional;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.PropertiesComponent;
import org.jspecify.annotations.Nullable;

/** The values of the settings, from wherever a Camel context has its properties. A bad one throws. */
public final class Settings {
    private final PropertiesComponent properties;

    public Settings(CamelContext camel) {
        properties = LiteralProperties.of(camel);
    }

    /** Settings that are not the context's yet, such as those of a file that is being checked. */
    public Settings(CamelContext camel, Map<String, String> values) {
        LiteralProperties own = new LiteralProperties();
        own.setCamelContext(camel);
        values.forEach(own::addInitialProperty);
        own.build();
        properties = own;
    }

    public <T> T get(Setting<T> setting) {
        return setting.parse(requireNonNullElse(resolve(setting, setting.placeholder()), ""));
    }

    /** Empty if the user has given no value. */
    public <T> Optional<T> stated(Setting<T> setting) {
        return Optional.ofNullable(resolve(setting, "{{?" + setting.name() + "}}"))
                .filter(text -> !Type.stripped(text).isEmpty())
                .map(setting::parse);
    }

    /** As {@link #text}, but any character counts, and a failure does not print it. */
    public String secret(String name, String text) {
        try {
            return text.contains("{{") ? requireNonNullElse(properties.parseUri(text), "") : text;
        } catch (IllegalArgumentException e) {
            throw LiteralProperties.unresolved(name, true, e);
        }
    }

    /** A text of the user's own, which may have placeholders. */
    public String text(String text) {
        return Type.stripped(text.contains("{{") ? requireNonNullElse(properties.parseUri(text), "") : text);
    }

    private @Nullable String resolve(Setting<?> setting, String placeholder) {
        try {
            return properties.parseUri(placeholder);
        } catch (IllegalArgumentException e) {
            throw LiteralProperties.unresolved(setting.name(), setting.type() instanceof Type.Secret, e);
        }
    }
}
