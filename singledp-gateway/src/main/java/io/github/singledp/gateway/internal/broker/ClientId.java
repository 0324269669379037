// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.broker;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** {@code setting} is the property that the id comes from, or null for a random id, which no other client can have. */
public record ClientId(String value, @Nullable String setting) {

    /** Brokers need not take more than 23 characters. */
    public static ClientId of(UUID uuid, @Nullable String setting) {
        return new ClientId("singledp" + uuid.toString().replace("-", "").substring(17), setting);
    }
}
