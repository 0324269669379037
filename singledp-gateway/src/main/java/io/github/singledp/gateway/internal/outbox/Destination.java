// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import org.jspecify.annotations.Nullable;

/** How a broker, a database or a folder is doing. {@code problem} says why it is not {@link State#OK}, if that is known. */
public record Destination(
        String name, State state, @Nullable String problem, Outbox.Counts counts) {

    public enum State {
        OK,
        /** Nothing has failed, but it does not take live messages yet. */
        STARTING,
        FAILING,
        /** A store holds messages, and no running route sends them. */
        UNSERVED
    }
}
