// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.gateway.internal.settings.LiteralProperties;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.spi.PropertiesSource;
import org.jspecify.annotations.Nullable;

/**
 * Sets the broker's login past Camel's binding of options. That would take a password from the environment that begins with
 * {@code #bean:} or {@code Exchange.} for a reference, and print it.
 */
final class PahoLogin implements PropertiesSource {
    private final Map<String, String> withheld = new HashMap<>();

    /** Takes the login out of these properties, if it has placeholders. */
    PahoLogin(Properties properties) {
        for (String key : properties.stringPropertyNames()) {
            if (key.startsWith("camel.component.paho.")
                    && option(key).matches("username|password")
                    && properties.getProperty(key, "").contains("{{")) {
                withheld.put(key, String.valueOf(properties.remove(key)));
            }
        }
    }

    private static String option(String key) {
        return key.substring(key.lastIndexOf('.') + 1).replace("-", "").toLowerCase(Locale.ROOT);
    }

    void applyTo(CamelContext camel) {
        camel.getPropertiesComponent().addPropertiesSource(this);
        for (String key : withheld.keySet()) {
            Component paho = camel.getComponent("paho");
            try {
                String value = camel.getPropertiesComponent().parseUri("{{" + key + "}}");
                paho.getComponentPropertyConfigurer().configure(camel, paho, option(key), value, false);
            } catch (IllegalArgumentException e) {
                throw LiteralProperties.unresolved(key, true, e);
            }
        }
    }

    @Override
    public String getName() {
        return "login";
    }

    @Override
    public @Nullable String getProperty(String name) {
        return withheld.get(name);
    }
}
