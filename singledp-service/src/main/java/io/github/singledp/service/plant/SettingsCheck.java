// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import static java.util.Objects.requireNonNull;

import io.github.singledp.gateway.internal.broker.Broker;
import io.github.singledp.gateway.internal.broker.ClientId;
import io.github.singledp.gateway.internal.mqtt.BridgeSettings;
import io.github.singledp.gateway.internal.recording.Database;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.gateway.internal.sparkplug.Node;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.Place;
import io.github.singledp.service.support.Failure;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;

/** Reads the settings as the templates will, and so finds what they would refuse. */
record SettingsCheck(Configuration files, CamelContext camel, Settings settings, Faults faults) {
    void check(Set<Template> inUse) {
        Set<Template> sound = new HashSet<>(inUse);
        for (Setting<?> setting : Setting.all()) {
            if (!isWellFormed(setting, inUse)) {
                sound.removeAll(setting.readBy());
            }
        }
        if (sound.contains(Template.MQTT)) {
            attempt(Setting.LINE, () -> BridgeSettings.of(settings));
        }
        if (sound.contains(Template.SPARKPLUG)) {
            attempt(Setting.LINE, () -> Node.of(settings));
        }
        if (sound.stream().anyMatch(Template::usesBroker)) {
            attempt(
                    Setting.MQTT_URL,
                    () -> new Broker(camel, settings, stated -> stated.orElse(ClientId.of(UUID.randomUUID(), null))));
        }
        if (sound.contains(Template.DATABASE)) {
            attempt(Setting.DB_URL, () -> Database.of(camel, settings).get());
        }
        if (sound.contains(Template.FILES)) {
            attempt(Setting.FOLDER, () -> Path.of(settings.get(Setting.FOLDER)));
        }
    }

    /** In a properties file, a bad value that nothing reads has never kept the routes from running. */
    private boolean isWellFormed(Setting<?> setting, Set<Template> inUse) {
        try {
            if (setting.byDefault().isEmpty() || Setting.PAHO_OPTIONS.containsKey(setting)) {
                settings.stated(setting);
            } else {
                settings.get(setting);
            }
            return true;
        } catch (IllegalArgumentException e) {
            Place place = files.placeOf(setting.name());
            boolean isRead = !Collections.disjoint(setting.readBy(), inUse)
                    || (setting.equals(Setting.STORE) && !inUse.isEmpty())
                    || setting.equals(Setting.JOURNAL_EVENTS);
            if (isRead || files.plant().properties().containsKey(setting.name())) {
                faults.add(place, Failure.oneLine(e));
            } else if (files.properties().containsKey(setting.name())
                    && !files.placeholdersOfRoutes().contains(setting.name())) {
                faults.warn(place, Failure.oneLine(e));
            }
            return false;
        }
    }

    private void attempt(Setting<?> likelyCause, Supplier<?> reading) {
        try {
            requireNonNull(reading.get());
        } catch (RuntimeException e) {
            String message = Failure.oneLine(e);
            faults.add(files.placeNamedIn(message).orElse(files.placeOf(likelyCause.name())), message);
        }
    }
}
