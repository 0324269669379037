// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.internal.wiring.Wiring;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.spi.ExecutorServiceManager;
import org.apache.camel.spi.ThreadPoolProfile;
import org.apache.camel.util.concurrent.ThreadPoolRejectedPolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes a bus's log lines on a thread of its own. It never makes the caller wait: past a bound, lines are lost. */
final class BusLog implements Executor {
    static final int MOST_WAITING_LINES = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(BusLog.class);
    private static final long CLOSING_MILLIS = 1000;

    private final String port;
    private final ExecutorServiceManager threads;
    private final ExecutorService thread;
    private final AtomicLong lost = new AtomicLong();

    BusLog(Wiring wiring, ExecutorServiceManager threads) {
        String name = wiring.threadName("log");
        ThreadPoolProfile profile = new ThreadPoolProfile(name);
        profile.setPoolSize(1);
        profile.setMaxPoolSize(1);
        profile.setMaxQueueSize(MOST_WAITING_LINES);
        // Camel's default would have the caller write the line.
        profile.setRejectedPolicy(ThreadPoolRejectedPolicy.Abort);
        this.port = wiring.port();
        this.threads = threads;
        this.thread = threads.newThreadPool(this, name, profile);
    }

    @Override
    public void execute(Runnable line) {
        try {
            thread.execute(() -> {
                line.run();
                reportLoss();
            });
        } catch (RejectedExecutionException full) {
            lost.incrementAndGet();
        }
    }

    private void reportLoss() {
        long count = lost.getAndSet(0);
        if (count > 0) {
            LOG.warn("{}: {} line(s) of the log are lost, since it was blocked; check its disk or reader", port, count);
        }
    }

    void close() {
        threads.shutdownGraceful(thread, CLOSING_MILLIS);
    }
}
