package io.github.singledp.internal.model;

import io.github.singledp.dp.IoLengths;
import java.util.List;

/** One module of one model. */
public record Layout(Model model, ModuleKind module, int moduleZones) {
    /** Every module of the model that has these lengths. */
    public static List<Layout> fitting(Model model, IoLengths lengths) {
        return model.modules().stream()
                .sorted()
                .flatMap(module -> model.moduleSizes().stream().map(size -> new Layout(model, module, size)))
                .filter(layout -> layout.lengths().equals(lengths))
                .toList();
    }

    public IoLengths lengths() {
        return module.lengths(model, moduleZones);
    }
}
