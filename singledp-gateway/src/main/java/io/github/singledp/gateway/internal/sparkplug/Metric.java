// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import org.jspecify.annotations.Nullable;

/** One value. It is a Double, a Boolean, a String or a Long, as its type says, or null while it is not known. */
record Metric(String name, Type type, @Nullable Object value) {

    enum Type {
        INT64(4),
        DOUBLE(10),
        BOOLEAN(11),
        STRING(12);

        final int code;

        Type(int code) {
            this.code = code;
        }
    }
}
