// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.camel.spi.ExecutorServiceManager;
import org.apache.camel.spi.ThreadPoolProfile;
import org.apache.camel.util.concurrent.ThreadPoolRejectedPolicy;

/** Threads for what must not run on a bus thread. A task starts at once, and never on the caller's thread. */
final class Workers implements Executor {
    private static final String NAME = "singledp-worker";

    private final ExecutorServiceManager threads;
    private final ExecutorService pool;

    Workers(ExecutorServiceManager threads) {
        ThreadPoolProfile profile = new ThreadPoolProfile(NAME);
        profile.setPoolSize(0);
        profile.setMaxPoolSize(Integer.MAX_VALUE);
        profile.setMaxQueueSize(0);
        profile.setKeepAliveTime(2L);
        profile.setTimeUnit(TimeUnit.SECONDS);
        profile.setRejectedPolicy(ThreadPoolRejectedPolicy.Abort);
        this.threads = threads;
        this.pool = threads.newThreadPool(this, NAME, profile);
    }

    @Override
    public void execute(Runnable task) {
        try {
            pool.execute(task);
        } catch (RejectedExecutionException closed) {
            // An exchange that outlasts the component still has to complete.
            threads.newThread(NAME, task).start();
        }
    }

    /** Interrupts nothing and waits for nothing, since a worker may be the caller. */
    void close() {
        threads.shutdown(pool);
    }
}
