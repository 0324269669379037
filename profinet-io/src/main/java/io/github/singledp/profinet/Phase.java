// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.profinet.internal.net.Datagram;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.RpcPacket;
import java.io.IOException;

/** One stretch of a {@link Station}'s life. It is used once, and hands over by calling the station. */
sealed interface Phase permits Phase.Pause, Lookup, Relation {
    /** Any frame for this host, from whichever device. */
    default void receive(Frame frame, long now) throws IOException {}

    /** Any RPC packet for this host, from whichever device. */
    default void receive(Datagram from, RpcPacket packet, long now) throws IOException {}

    /** Does what is due. */
    default void advance(long now) throws IOException {}

    /** When a frame must go out on time. All else can wait for the next step. */
    default long nextFrame() {
        return Long.MAX_VALUE;
    }

    /** The wait before the next attempt. */
    record Pause(long until) implements Phase {}
}
