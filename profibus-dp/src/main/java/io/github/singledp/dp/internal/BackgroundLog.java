// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.internal;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.slf4j.LoggerFactory;

/**
 * Runs log statements in order on a thread of its own, so that a bus never waits for a full pipe or a slow disk. What
 * does not fit its queue is dropped, and counted in the log.
 */
public final class BackgroundLog implements Executor {
    public static final BackgroundLog SHARED = new BackgroundLog(
            10_000,
            count -> LoggerFactory.getLogger(BackgroundLog.class)
                    .warn("Dropped {} line(s), as the log does not keep up with the bus", count));

    private static final int IDLE_SECONDS = 5;

    private final AtomicLong dropped = new AtomicLong();
    private final LongConsumer loss;
    private final ThreadPoolExecutor writer;

    BackgroundLog(int capacity, LongConsumer loss) {
        this.loss = loss;
        this.writer = new ThreadPoolExecutor(
                1,
                1,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(capacity),
                BackgroundLog::daemon,
                (statement, full) -> dropped.incrementAndGet());
        // Nobody owns this thread, so it ends by itself.
        writer.allowCoreThreadTimeOut(true);
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "singledp-line-log");
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void execute(Runnable statement) {
        writer.execute(() -> {
            statement.run();
            long count = dropped.getAndSet(0);
            if (count > 0) {
                loss.accept(count);
            }
        });
    }
}
