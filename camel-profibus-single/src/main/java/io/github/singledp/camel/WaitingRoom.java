// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import org.jspecify.annotations.Nullable;

/** Bounds the memory of the messages that wait in one component's producers, which their number alone does not. */
final class WaitingRoom {
    private static final long MOST_BYTES = 32 << 20;
    private static final long LEAST_SHARE = 4 << 20;
    private static final long SMALL_MESSAGE = 16 << 10;

    /** A parsed command and its result. */
    private static final long BYTES_PER_COMMAND = 256;

    private long usedByAll;

    /** About what a message takes while it waits. A stream is not kept. */
    static long bytesOf(@Nullable Object body, int commands) {
        long kept = body instanceof byte[] bytes ? bytes.length : body instanceof CharSequence text ? text.length() : 0;
        return kept + commands * BYTES_PER_COMMAND;
    }

    Share share(int queueSize) {
        return new Share(Math.max(LEAST_SHARE, queueSize * SMALL_MESSAGE));
    }

    /** One producer's part. */
    final class Share {
        private final long mostBytes;
        private long used;

        private Share(long mostBytes) {
            this.mostBytes = mostBytes;
        }

        /** A flood of other producers never keeps one small message out, such as a switch-off. */
        boolean take(long bytes) {
            synchronized (WaitingRoom.this) {
                boolean fits = used + bytes <= mostBytes && usedByAll + bytes <= Math.max(MOST_BYTES, mostBytes);
                if (!fits && (used > 0 || (bytes > SMALL_MESSAGE && usedByAll > 0))) {
                    return false;
                }
                used += bytes;
                usedByAll += bytes;
                return true;
            }
        }

        void giveBack(long bytes) {
            synchronized (WaitingRoom.this) {
                used -= bytes;
                usedByAll -= bytes;
            }
        }
    }
}
