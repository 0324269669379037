// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The log of one destination. However long a fault lasts or flaps, a warning comes at most once a minute. It is known by its
 * first words, up to the first bracket, number, path or topic, so what varies belongs after them.
 */
public final class QuietLog {
    private static final Logger LOG = LoggerFactory.getLogger("io.github.singledp.gateway");
    private static final long PERIOD = Duration.ofMinutes(1).toNanos();
    private static final Pattern FIRST_WORDS = Pattern.compile("(?:[\\p{Alpha},']++ )*+");
    /** In case a failure's own words lead a warning. */
    private static final int MOST_LINES_PER_PERIOD = 20;

    private final String destination;
    private final LongSupplier nanos;
    private final Map<String, Long> saidAt = new HashMap<>();
    private String lastLine = "";

    public QuietLog(String destination) {
        this(destination, System::nanoTime);
    }

    QuietLog(String destination, LongSupplier nanos) {
        this.destination = destination;
        this.nanos = nanos;
    }

    /** Says that all is well. It is repeated after a warning, which must not stay the last word. */
    public synchronized void info(String text) {
        if (!text.equals(lastLine)) {
            lastLine = text;
            LOG.info("{}: {}", destination, text);
        }
    }

    public void warn(String text) {
        if (isDue(FIRST_WORDS
                .matcher(text + " ")
                .results()
                .findFirst()
                .orElseThrow()
                .group())) {
            warnAlways(text);
        }
    }

    synchronized void warnAlways(String text) {
        lastLine = text;
        LOG.warn("{}: {}", destination, text);
    }

    /** Whether this subject may be spoken of now. If so, it counts as spoken of. */
    synchronized boolean isDue(String subject) {
        long now = nanos.getAsLong();
        saidAt.values().removeIf(time -> now - time >= PERIOD);
        return saidAt.size() < MOST_LINES_PER_PERIOD && saidAt.putIfAbsent(subject, now) == null;
    }
}
