// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One module of one model. */
public record Layout(Model model, ModuleKind module, int moduleZones) {
    /** Every module of the model that has these lengths. */
    public static List<Layout> fitting(Model model, IoLengths lengths) {
        return all(model).filter(layout -> layout.lengths().equals(lengths)).toList();
    }

    public static Stream<Layout> all(Model model) {
        return model.modules().stream()
                .sorted()
                .flatMap(module -> model.moduleSizes().stream().map(size -> new Layout(model, module, size)));
    }

    public IoLengths lengths() {
        return module.lengths(model, moduleZones);
    }

    /** The lengths without the parameter channel. */
    public IoLengths image() {
        return model.imageLengths(module.isExtended(), moduleZones);
    }

    public Layout withZones(int size) {
        return new Layout(model, module, size);
    }

    /** Every zone's part of the inputs. */
    public List<ZoneInputs> decode(Bytes inputs) {
        return IntStream.rangeClosed(1, moduleZones)
                .mapToObj(zone -> model.decode(inputs, zone))
                .toList();
    }
}
