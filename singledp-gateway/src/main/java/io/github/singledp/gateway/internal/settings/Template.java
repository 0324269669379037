package io.github.singledp.gateway.internal.settings;

import java.util.Locale;

/** The route templates. Each is a destination in a plant file, under its name in lower case. */
public enum Template {
    MQTT(true),
    SPARKPLUG(true),
    FILES(false),
    DATABASE(false);

    private final boolean usesBroker;

    Template(boolean usesBroker) {
        this.usesBroker = usesBroker;
    }

    /** Those that do can take commands too. */
    public boolean usesBroker() {
        return usesBroker;
    }

    public String id() {
        return "singledp-" + this;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
