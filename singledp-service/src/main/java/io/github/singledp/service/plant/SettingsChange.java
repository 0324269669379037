// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.PropertyNames;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;

/**
 * What a reload means for the properties.
 *
 * @param values those to run with, which have the old value of each that waits for a restart
 * @param renewed the destinations that have to start anew to take them
 */
record SettingsChange(Map<String, String> values, Set<Template> renewed, Set<String> waiting) {
    static SettingsChange of(CamelContext camel, Map<String, String> running, Configuration wanted) {
        Map<String, String> values = new HashMap<>(wanted.values());
        Set<String> waiting = new TreeSet<>();
        Set<String> ofRoutes = wanted.placeholdersOfRoutes();
        for (String key : Stream.concat(running.keySet().stream(), values.keySet().stream())
                .toList()) {
            if ((key.startsWith(PropertyNames.CAMEL) || ofRoutes.contains(key))
                    && !Objects.equals(running.get(key), values.get(key))) {
                waiting.add(key);
                values.compute(key, (same, value) -> running.get(key));
            }
        }
        Settings before = new Settings(camel, running);
        Settings after = new Settings(camel, values);
        Set<Template> sharedWithRoutes = wanted.templatesOfRoutes();
        Set<Template> renewed = new HashSet<>();
        for (Setting<?> setting : Setting.all()) {
            String old = textOf(setting, before);
            if (old.equals(textOf(setting, after))) {
                continue;
            }
            if (setting.readBy().isEmpty()
                    || !Collections.disjoint(setting.readBy(), sharedWithRoutes)
                    || (Setting.PAHO_OPTIONS.containsKey(setting) && wanted.routesUsePaho())) {
                waiting.add(setting.name());
                // The same text can have changed through a placeholder in it.
                values.compute(
                        setting.name(),
                        (name, value) -> Objects.equals(value, running.get(name)) ? old : running.get(name));
            } else {
                renewed.addAll(setting.readBy());
            }
        }
        return new SettingsChange(values, renewed, waiting);
    }

    private static String textOf(Setting<?> setting, Settings settings) {
        try {
            return settings.secret(setting.name(), setting.placeholder());
        } catch (IllegalArgumentException unusedSoFar) {
            return "";
        }
    }
}
