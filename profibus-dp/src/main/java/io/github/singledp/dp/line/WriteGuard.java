// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Notices an adapter that has stopped sending. Its driver first piles up our telegrams, which would be stale when they
 * left, and then blocks the write, for which Linux has no timeout.
 */
final class WriteGuard {
    static final int PATIENCE_MILLIS = 1000;
    static final int LOOK_MILLIS = 250;

    private final Runnable abort;
    /** Stands for the write that is under way. */
    private volatile @Nullable Object write;

    private volatile boolean aborted;
    private long backlogSince = -1;
    private @Nullable Object lastSeen;
    private int looks;

    /** @param abort makes a blocked write return */
    WriteGuard(Runnable abort) {
        this.abort = abort;
    }

    /**
     * Announces a write, on the writer's thread.
     *
     * @param unsent how many bytes of earlier writes the driver still holds
     * @return false if the adapter is wedged, and nothing is to be written
     */
    boolean begin(int unsent, long now) {
        if (unsent <= 0) {
            backlogSince = -1;
        } else if (backlogSince < 0) {
            backlogSince = now;
        } else if (now - backlogSince >= TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS)) {
            return false;
        }
        write = new Object();
        return true;
    }

    /** False if the write had to be aborted. */
    boolean end() {
        write = null;
        return !aborted;
    }

    /** Another thread calls this every {@link #LOOK_MILLIS}. Counting looks, not time, excuses a pause of the JVM. */
    void look() {
        Object seen = write;
        looks = seen != null && seen.equals(lastSeen) ? looks + 1 : 0;
        lastSeen = seen;
        if (looks == PATIENCE_MILLIS / LOOK_MILLIS) {
            aborted = true;
            abort.run();
        }
    }
}
