// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs a controller's changes of state, off the bus thread, and never more than a few lines a minute. */
public final class StateLog {

    private static final Logger CONNECTION = LoggerFactory.getLogger("io.github.singledp.controller");
    private static final Logger MACHINE = LoggerFactory.getLogger("io.github.singledp.controller.machine");
    private static final int LINES_PER_WINDOW = 10;
    private static final long WINDOW = Duration.ofMinutes(1).toNanos();

    private final Object controller;
    private final Executor executor;
    private final Ration connection = new Ration(CONNECTION);
    private final Ration machine = new Ration(MACHINE);

    /** Each line starts with the text of {@code controller} as it is then. */
    public StateLog(Object controller, Executor executor) {
        this.controller = controller;
        this.executor = executor;
    }

    public void info(String message, long now) {
        if (connection.admits(message, now)) {
            executor.execute(() -> CONNECTION.info("{}: {}", controller, message));
        }
    }

    /** Not rationed, as it is only on while somebody looks for a fault. */
    public void debug(String message) {
        if (CONNECTION.isDebugEnabled()) {
            executor.execute(() -> CONNECTION.debug("{}: {}", controller, message));
        }
    }

    public void warn(String message, long now) {
        connection.warn(message, now);
    }

    /** For what a user must know about the machine. A flapping connection does not crowd it out. */
    public void warnOfMachine(String message, long now) {
        machine.warn(message, now);
    }

    void tick(long now) {
        connection.tick(now);
        machine.tick(now);
    }

    private final class Ration {

        private final Logger log;
        private long windowStart;
        private int lines;
        private int withheld;
        private @Nullable String lastWithheld;

        Ration(Logger log) {
            this.log = log;
        }

        void warn(String message, long now) {
            if (admits(message, now)) {
                executor.execute(() -> log.warn("{}: {}", controller, message));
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

        boolean admits(String message, long now) {
            tick(now);
            if (++lines <= LINES_PER_WINDOW) {
                return true;
            }
            withheld++;
            lastWithheld = message;
            return false;
        }
    }
}
