// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.internal.model.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The properties that something reads without a placeholder: the gateway's settings, and Camel's. */
public final class PropertyNames {
    public static final String CAMEL = "camel.";
    public static final String COMPONENT = "camel.component.singledp.";
    public static final String PAHO = "camel.component.paho.";

    /** Where the user chooses the next word. Camel refuses what it cannot use there. */
    private static final Pattern OPEN_GROUPS = Pattern.compile(
            "camel\\.(component|dataformat|language|beans|context|variable|global-?[oO]ptions|route-?[tT]emplate|dev-?[cC]onsole|health)[.\\[].+");

    /** Reading Camel's metadata takes a moment, which most starts can do without. */
    private static final class OfCamel {
        static final List<String> NAMES = Catalog.camelProperties();
        static final Set<String> GROUPS =
                NAMES.stream().map(PropertyNames::groupOf).collect(Collectors.toSet());
    }

    private PropertyNames() {}

    static boolean isRead(String key) {
        return Setting.all().stream().anyMatch(setting -> setting.name().equals(key))
                || OPEN_GROUPS.matcher(key).matches()
                || (key.startsWith(CAMEL) && OfCamel.GROUPS.contains(groupOf(key)));
    }

    private static String groupOf(String key) {
        return plain(key).replaceFirst("(?s)^(camel\\.[^.]*\\.).*", "$1");
    }

    /** Camel takes its own names in any letter case, and with dashes. */
    public static String plain(String key) {
        return key.replace("-", "").toLowerCase(Locale.ROOT);
    }

    public static String didYouMean(String key, String otherwise) {
        List<String> names = Stream.concat(Setting.all().stream().map(Setting::name), OfCamel.NAMES.stream())
                .filter(name -> !name.equals(key))
                .toList();
        return Spelling.didYouMean(key, names, otherwise);
    }
}
