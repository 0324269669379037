// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.Set;

/** The models on the class path. */
public final class Models {
    private static final Set<String> ELOTECH = Set.of("r2400", "r2500", "r4000");
    private static final List<Model> ALL = ServiceLoader.load(Family.class, Family.class.getClassLoader()).stream()
            .flatMap(family -> family.get().models().stream())
            .sorted(Comparator.comparing(Model::name))
            .toList();

    private Models() {}

    public static List<Model> all() {
        return ALL;
    }

    public static Model named(String name) {
        String wanted = plain(name);
        List<String> names = ALL.stream().map(Model::name).toList();
        return ALL.stream()
                .filter(model -> plain(model.name()).equals(wanted))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        ELOTECH.contains(wanted)
                                ? "model=" + wanted + " needs the dependency io.github.singledp:camel-profibus-elotech"
                                : "model=" + name + " is unknown; use one of " + names
                                        + Spelling.meant(name, names)
                                                .map(meant -> "; did you mean '" + meant + "'?")
                                                .orElse("")));
    }

    /** People type SBC-T as sbct, SBC_T or "sbc t". */
    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]", "");
    }
}
