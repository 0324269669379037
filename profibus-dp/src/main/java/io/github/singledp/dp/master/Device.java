// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import org.jspecify.annotations.Nullable;

/** The logic behind one slave of a {@link Master}. It sees bytes and the station's state, never a telegram. */
public interface Device extends StationObserver {
    /** The module to run. When the answer changes, the station is configured anew. */
    IoLengths module();

    /** The station's turn begins. The device may still change its module and outputs. */
    void prepare(long now);

    /** The outputs of the next Data_Exchange, which count as sent. Null asks for the inputs alone, with Rd_Inp. */
    @Nullable
    Bytes outputs(long now);

    /** The reply to the last {@link #outputs}. It describes the station from before these outputs. */
    void inputs(Bytes inputs, long now);

    /** The station is ready, but does not serve Rd_Inp. */
    void inputsRefused(long now);

    /** The station is slow to get ready. Unlike {@link #lost}, its start-up goes on. */
    void delayed(Fault fault, long now);

    /** True to be polled between the cycles too. */
    boolean isHurried();

    /** The last call. Returns outputs to send before the station is released, or null for none. */
    @Nullable
    Bytes leave(long now);

    /**
     * A station that is still ours and in data exchange, after a gap on the line or from an earlier process.
     *
     * @param module null if the station does not tell
     * @param outputs those that it last received; null if it does not tell
     * @param watchdog whether its watchdog is on
     */
    record Found(@Nullable IoLengths module, @Nullable Bytes outputs, boolean watchdog) {}

    /** True goes on without Set_Prm and Chk_Cfg; {@link #module} must then give the module that the station runs. */
    default boolean resumes(Found found, long now) {
        return false;
    }

    /** False configures the station without a watchdog, whatever the bus's settings say. */
    default boolean wantsWatchdog() {
        return true;
    }

    /** The station is being detached. It is served on while this returns true, for a few seconds at most. */
    default boolean windsDown(long now) {
        return false;
    }

    /** False leaves the station in data exchange after {@link #leave}. */
    default boolean wantsRelease() {
        return true;
    }
}
