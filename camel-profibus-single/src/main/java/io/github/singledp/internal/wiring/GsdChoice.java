// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.dp.gsd.GsdModule;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.ModuleKind;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.CamelContext;
import org.apache.camel.support.ResourceHelper;
import org.jspecify.annotations.Nullable;

/** Finds an endpoint's modules in its GSD file. */
final class GsdChoice {
    private GsdChoice() {}

    static StationSettings station(Wiring wiring, CamelContext camel) throws IOException {
        String file = wiring.gsd();
        String name = wiring.gsdModule();
        int address = wiring.controller().address();
        if (file == null) {
            if (name != null) {
                throw new IllegalArgumentException("gsdModule=" + name + " needs the option gsd");
            }
            return StationSettings.withoutGsd(address);
        }
        Gsd gsd = read(file, camel);
        if (!gsd.maxTsdr().isEmpty()
                && !gsd.maxTsdr().containsKey(wiring.bus().baudRate().bitsPerSecond())) {
            throw new IllegalArgumentException("baudRate=%s is not supported according to gsd=%s; use one of %s"
                    .formatted(wiring.bus().baudRate(), file, gsd.maxTsdr().keySet()));
        }
        List<GsdModule> modules = new ArrayList<>(
                List.of(wanted(gsd, file, name, wiring.controller().layout())));
        wiring.controller().moduleSizes().stream()
                .skip(1)
                .map(size -> wiring.controller().layout().withZones(size).lengths())
                .forEach(larger -> modules.addAll(gsd.modulesWith(larger)));
        modules.addAll(gsd.modulesWith(ModuleKind.CHANNEL));
        return new StationSettings(address, gsd, modules);
    }

    private static Gsd read(String file, CamelContext camel) throws IOException {
        if (!file.startsWith("classpath:")) {
            return Gsd.read(Path.of(file));
        }
        try (InputStream in = ResourceHelper.resolveMandatoryResourceAsInputStream(camel, file)) {
            return Gsd.parse(in.readNBytes(Gsd.MOST_BYTES + 1));
        }
    }

    private static GsdModule wanted(Gsd gsd, String file, @Nullable String name, Layout layout) {
        List<GsdModule> fitting = gsd.modulesWith(layout.lengths());
        String need =
                "model=%s with module=%s needs %s".formatted(layout.model().name(), layout.module(), layout.lengths());
        if (fitting.isEmpty()) {
            throw new IllegalArgumentException(
                    "%s, but gsd=%s has no such module; check the file, model and zones".formatted(need, file));
        }
        List<GsdModule> chosen = fitting.stream()
                .filter(module -> name == null || module.name().equalsIgnoreCase(name.strip()))
                .toList();
        if (chosen.stream()
                        .map(module -> List.of(module.config(), module.userPrmData()))
                        .distinct()
                        .count()
                != 1) {
            throw new IllegalArgumentException("%s; set gsdModule%s to one of these from gsd=%s: %s"
                    .formatted(
                            need,
                            name == null ? "" : ", now '" + name + "',",
                            file,
                            fitting.stream().map(GsdModule::name).toList()));
        }
        return chosen.get(0);
    }
}
