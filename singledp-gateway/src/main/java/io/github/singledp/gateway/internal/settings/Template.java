// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import java.util.Locale;

/** The route templates. Each is a destination in a plant file, under its name in lower case. */
public enum Template {
    MQTT,
    SPARKPLUG,
    FILES,
    DATABASE,
    OPCUA;

    public boolean usesBroker() {
        return this == MQTT || this == SPARKPLUG;
    }

    /** Whether it has the parameter {@code commands}. */
    public boolean takesCommands() {
        return usesBroker() || this == OPCUA;
    }

    /** Whether it has the parameter {@code device}. */
    public boolean namesDevices() {
        return this == SPARKPLUG || this == OPCUA;
    }

    public String id() {
        return "singledp-" + this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
