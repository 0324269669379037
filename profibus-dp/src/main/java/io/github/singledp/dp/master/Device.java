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
}
