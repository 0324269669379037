// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Finds out which topics a broker refuses. It does so by hanging up, so only repetition tells a refusal from a bad network.
 * Each refusal costs the one message. If the next one on that topic is refused too, the rest wait, for longer each time.
 */
final class RefusedTopics {
    private static final int MOST_HANG_UPS = 5;
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(10);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

    /** By topic, how often in a row the broker has hung up over a message that was sent alone. */
    private final Map<String, Integer> hangUps = new HashMap<>();

    private final Map<String, Long> pausedUntil = new TreeMap<>();
    private int toSendAlone;

    /** Whether the broker must have answered all else before a message on this topic, and this one before the next. */
    boolean goesAlone(String topic) {
        return toSendAlone > 0 || hangUps.containsKey(topic);
    }

    void taken(String topic) {
        toSendAlone = Math.max(0, toSendAlone - 1);
        hangUps.remove(topic);
    }

    /** The connection has ended with several messages unanswered, and any of them may be the reason. */
    void lostAmong(int count) {
        toSendAlone = count;
    }

    /** Returns whether the message is to be given up. */
    boolean hungUpOver(String topic, long now) {
        int refusals = hangUps.merge(topic, 1, Integer::sum) - MOST_HANG_UPS;
        if (refusals > 0) {
            pausedUntil.put(
                    topic,
                    now + Math.min(LONGEST_PAUSE.toNanos(), FIRST_PAUSE.toNanos() << Math.min(refusals - 1, 10)));
        }
        return refusals >= 0;
    }

    Set<String> paused() {
        return pausedUntil.keySet();
    }

    /** Returns whether any pause has ended. */
    boolean endPauses(long now) {
        return pausedUntil.values().removeIf(until -> now - until >= 0);
    }
}
