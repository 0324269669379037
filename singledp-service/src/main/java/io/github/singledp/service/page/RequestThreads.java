// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Serves each request within a time limit. The JDK's server would wait for good for a client that stops sending or
 * reading; interrupting the thread closes that connection.
 */
final class RequestThreads implements Executor, AutoCloseable {
    /** The server closes the connection of a request that finds no thread. */
    private static final int MOST_THREADS = 512;

    private final ExecutorService threads =
            new ThreadPoolExecutor(0, MOST_THREADS, 2, TimeUnit.SECONDS, new SynchronousQueue<>());
    private final ScheduledThreadPoolExecutor deadlines = new ScheduledThreadPoolExecutor(1);
    private final Duration limit;

    RequestThreads(Duration limit) {
        this.limit = limit;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Cancelling a request that has ended does nothing.
    public void execute(Runnable request) {
        CompletableFuture<Boolean> begun = new CompletableFuture<>();
        Future<?> served = threads.submit(() -> {
            begun.complete(true);
            request.run();
        });
        // A request that was cancelled before it began would leave its connection open.
        begun.thenRun(() -> deadlines.schedule(() -> served.cancel(true), limit.toNanos(), TimeUnit.NANOSECONDS));
    }

    @Override
    public void close() {
        threads.shutdown();
        try {
            threads.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        threads.shutdownNow();
        deadlines.shutdownNow();
    }
}
