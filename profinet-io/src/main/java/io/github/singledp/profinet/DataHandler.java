// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The logic behind one device's module. All calls come from the thread that steps the {@link IoController}, and must
 * not block. Times are those of its ticker. Reasons name the cause and the cure in plain words.
 */
public interface DataHandler {
    /**
     * The outputs of the next frame, asked for in every cycle from the start of a connection on. Null marks them as
     * not valid, whereupon the device uses its substitute values, often zeros.
     */
    @Nullable
    Bytes outputs(long now);

    /**
     * Valid inputs that are newer than the last, at most once between two calls of {@link #outputs}. They are no reply:
     * the device may not have seen the last outputs yet, or several before them.
     */
    void inputs(Bytes inputs, long now);

    /** The connection stands, but valid inputs are slow to come. This repeats while it lasts. */
    void delayed(String reason, long now);

    /** The connection or its valid inputs have ended, or no connection can be made. This repeats while it lasts. */
    void lost(String reason, long now);

    /** Like {@link #delayed}, while the outputs are not valid either. Some devices wait for those. */
    default void inputsWithheld(String reason, long now) {
        delayed(reason, now);
    }

    /** The device has sent an alarm, given here in words. */
    default void alarm(String text, long now) {}

    /** When the answer changes, the device is released and connected anew with it. Null keeps the settings. */
    default @Nullable DeviceSettings settings() {
        return null;
    }

    /** Time passes. Called many times a second, whatever the state of the connection. */
    void tick(long now);

    /** The last call. Returns outputs to send for a few cycles before the device is released, or null for none. */
    @Nullable
    Bytes leave(long now);
}
