// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * A function of the C library that returns 0 on success. It goes through JNA where that is on the class path, as in the
 * singledp command, and by reflection, so that other users of serial ports need not have it.
 */
final class CFunction {
    private final Object function;
    private final Method invokeInt;

    private CFunction(Object function, Method invokeInt) {
        this.function = function;
        this.invokeInt = invokeInt;
    }

    /** Null where it cannot be had. */
    static @Nullable CFunction named(String name) {
        try {
            Class<?> type = Class.forName("com.sun.jna.Function");
            return new CFunction(
                    type.getMethod("getFunction", String.class, String.class).invoke(null, "c", name),
                    type.getMethod("invokeInt", Object[].class));
        } catch (ReflectiveOperationException | LinkageError absent) {
            return null;
        }
    }

    /** Returns whether it succeeded. An array is passed as a pointer. */
    boolean call(@Nullable Object... arguments) {
        try {
            return (Integer) invokeInt.invoke(function, (Object) arguments) == 0;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("JNA cannot call " + function, e);
        }
    }
}
