// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Telegram;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Tells another master's telegrams from our own, which some adapters echo, at times late. */
final class Rivals {
    private static final int REMEMBERED_REQUESTS = 16;
    private static final long TOKEN_PAIR_NANOS = Duration.ofSeconds(1).toNanos();

    private final int ownAddress;
    private final Deque<Frame> ownRequests = new ArrayDeque<>();
    private Telegram.@Nullable Token lastToken;
    private long lastTokenAt;

    Rivals(int ownAddress) {
        this.ownAddress = ownAddress;
    }

    void sent(Frame request) {
        if (ownRequests.size() == REMEMBERED_REQUESTS) {
            ownRequests.removeLast();
        }
        ownRequests.addFirst(request);
    }

    /** The address of the other master that this telegram gives away, or null. */
    @Nullable
    Integer behind(Telegram telegram, long now) {
        if (telegram instanceof Frame frame) {
            if (frame.isRequest()) {
                return ownRequests.contains(frame) ? null : frame.source();
            }
            boolean forUs = frame.destination() == ownAddress
                    || ownRequests.stream().anyMatch(request -> request.source() == frame.destination());
            return forUs ? null : frame.destination();
        }
        if (telegram instanceof Telegram.Token token) {
            // A token has no checksum, so one alone may be noise.
            boolean second = lastToken != null && now - lastTokenAt < TOKEN_PAIR_NANOS;
            lastToken = token;
            lastTokenAt = now;
            return second ? token.source() : null;
        }
        return null;
    }
}
