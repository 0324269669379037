// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

/**
 * One message that waits for its destination.
 *
 * @param id rises in the order of arrival. What an earlier run has left has ids up to 0.
 * @param target where at the destination it belongs: a topic, a file or a line
 */
public record Entry(long id, String target, String payload, Kind kind) {
    private static final int OVERHEAD_BYTES = 64;

    /** When room runs out, measurements go before events. */
    public enum Kind {
        /** An image that differs from the one before in measured values at most. */
        MEASUREMENT,
        /** A change of state, or the result of a command. */
        EVENT
    }

    /** About the room that it takes, in bytes. */
    int size() {
        return OVERHEAD_BYTES + target.length() + payload.length();
    }
}
