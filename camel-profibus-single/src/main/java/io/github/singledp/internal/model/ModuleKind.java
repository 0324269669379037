// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import io.github.singledp.dp.IoLengths;
import java.util.Locale;

/** What a controller exchanges in each cycle. {@link #toString} gives the value of the {@code module} option. */
public enum ModuleKind {
    PROCESS,
    PARAMETER,
    COMBINED,
    EXTENDED,
    EXTENDED_COMBINED;

    public static final IoLengths CHANNEL = new IoLengths(8, 8);

    public boolean hasImage() {
        return this != PARAMETER;
    }

    public boolean hasChannel() {
        return this != PROCESS && this != EXTENDED;
    }

    public boolean isExtended() {
        return this == EXTENDED || this == EXTENDED_COMBINED;
    }

    public IoLengths lengths(Model model, int moduleZones) {
        IoLengths image = hasImage() ? model.imageLengths(isExtended(), moduleZones) : new IoLengths(0, 0);
        return hasChannel()
                ? new IoLengths(image.outputBytes() + CHANNEL.outputBytes(), image.inputBytes() + CHANNEL.inputBytes())
                : image;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
