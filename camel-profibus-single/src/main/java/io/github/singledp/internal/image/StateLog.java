package io.github.singledp.internal.image;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a controller's changes of state, off the bus thread, and never more than a few lines a minute. */
public final class StateLog {
    private static final Logger LOG = LoggerFactory.getLogger("io.github.singledp.controller");
    private static final int LINES_PER_WINDOW = 10;
    private static final long WINDOW = Duration.ofMinutes(1).toNanos();

    private final Object controller;
    private final Executor executor;
    private long windowStart;
    private int lines;
    private int withheld;
    private @Nullable String lastWithheld;

    /** Each line starts with the text of {@code controller} as it is then. */
    public StateLog(Object controller, Executor executor) {
        this.controller = controller;
        this.executor = executor;
    }

    public void info(String message, long now) {
        if (admits(message, now)) {
            executor.execute(() -> LOG.info("{}: {}", controller, message));
        }
    }

    public void warn(String message, long now) {
        if (admits(message, now)) {
            executor.execute(() -> LOG.warn("{}: {}", controller, message));
        }
    }

    /** Sums up what the last minute withheld. */
    void tick(long now) {
        if (now - windowStart >= WINDOW) {
            windowStart = now;
            lines = 0;
            if (withheld > 0) {
                warn(withheld + " more messages in the last minute, the last one: " + lastWithheld, now);
                withheld = 0;
            }
        }
    }

    private boolean admits(String message, long now) {
        tick(now);
        if (++lines <= LINES_PER_WINDOW) {
            return true;
        }
        withheld++;
        lastWithheld = message;
        return false;
    }
}
