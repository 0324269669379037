// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import io.github.singledp.internal.model.Parameter;
import org.jspecify.annotations.Nullable;

/** One parameter of one zone. */
public record ZoneParameter(int zone, Parameter parameter) {
    @Override
    public int hashCode() {
        return zone << 8 | parameter.code();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ZoneParameter that && zone == that.zone && parameter.code() == that.parameter.code();
    }
}
