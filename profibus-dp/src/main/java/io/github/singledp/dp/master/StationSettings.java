// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.dp.gsd.GsdModule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One slave.
 *
 * @param gsd its GSD file; without one, the ident comes from the station and the identifiers from the lengths
 * @param modules the modules of that file that its {@link Device} will ask for
 */
public record StationSettings(int address, @Nullable Gsd gsd, List<GsdModule> modules) {
    public StationSettings {
        if (address < 0 || address > BusSettings.HIGHEST_ADDRESS) {
            throw new IllegalArgumentException("the station address " + address + " must be from 0 to 125");
        }
        modules = List.copyOf(modules);
    }

    public static StationSettings withoutGsd(int address) {
        return new StationSettings(address, null, List.of());
    }
}
