// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.tools;

import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Models;
import java.util.List;

/**
 * For {@code scan}: a model that a station may be. The bus tells only the lengths of its module.
 *
 * @param hasImage if false, it is the parameter module, which does not give away the number of zones
 * @param hasFixedDecimals if false, a listener must be told the decimal places
 */
public record ModelCandidate(
        String model, boolean isMultizone, boolean hasImage, int moduleZones, boolean hasFixedDecimals) {
    public static List<ModelCandidate> fitting(IoLengths lengths) {
        return Models.all().stream()
                .flatMap(model -> Layout.fitting(model, lengths).stream().limit(1))
                .map(layout -> new ModelCandidate(
                        layout.model().name(),
                        layout.model().isMultizone(),
                        layout.module().hasImage(),
                        layout.moduleZones(),
                        layout.model().fixedDecimals() != null))
                .toList();
    }
}
