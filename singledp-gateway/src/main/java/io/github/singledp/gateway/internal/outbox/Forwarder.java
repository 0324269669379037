// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ExecutorServiceManager;
import org.jspecify.annotations.Nullable;

/** Carries an outbox to its destination on a thread of its own, so that no route waits for a broker or a disk. */
public abstract class Forwarder {
    /** How long the thread waits for an entry before it looks at its other duties. */
    public static final Duration IDLE = Duration.ofMillis(100);

    private static final long LOOK_MILLIS = 100;
    /** A stop begins deliveries for a second, and leaves the last one another second to be confirmed. */
    private static final int LOOKS = 10;

    protected final QuietLog log;
    protected final Outbox outbox;

    final Storage storage;
    private final ScheduledExecutorService timer;

    private final ExecutorServiceManager threads;
    private final Thread thread;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private volatile boolean outOfTime;
    private volatile Condition condition = new Condition(Destination.State.STARTING, null);

    private record Condition(
            Destination.State state, @Nullable String problem) {}

    protected Forwarder(CamelContext camel, String destination, Storage storage, Duration linger) {
        this.storage = storage;
        log = new QuietLog(destination);
        outbox = new Outbox(storage, linger, log);
        threads = camel.getExecutorServiceManager();
        timer = threads.newSingleThreadScheduledExecutor(this, "singledp-outbox");
        thread = threads.newThread("singledp-forwarder", () -> {
            try {
                forward();
            } catch (InterruptedException abandoned) {
                Thread.currentThread().interrupt();
            }
        });
    }

    /** Delivers until {@link #isDone}. An interrupt means that the stop waits no longer. */
    protected abstract void forward() throws InterruptedException;

    /** The destination does not take what it should. It shows on the page until {@link #works}. */
    protected final void fails(String why) {
        condition = new Condition(Destination.State.FAILING, why);
        log.warn(why);
    }

    /** The destination can be reached, but does not have the present state yet. */
    protected final void catchesUp(@Nullable String why) {
        condition = new Condition(Destination.State.STARTING, why);
    }

    protected final void works() {
        condition = new Condition(Destination.State.OK, null);
    }

    final Destination describe(String name) {
        Condition now = condition;
        return new Destination(name, now.state(), now.problem(), outbox.counts());
    }

    protected final boolean isStopping() {
        return stopping.getCount() == 0;
    }

    /** {@code isIdle} is whether all has been delivered that a stop should wait for. */
    protected final boolean isDone(boolean isIdle) {
        return isStopping() && (isIdle || outOfTime);
    }

    /** Waits before another try. False as soon as the forwarder is stopping. */
    protected final boolean pause(Duration time) throws InterruptedException {
        return !stopping.await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    final void start() {
        timer.scheduleWithFixedDelay(
                outbox::tick, Outbox.TICK.toMillis(), Outbox.TICK.toMillis(), TimeUnit.MILLISECONDS);
        thread.start();
    }

    final void stop() {
        stopping.countDown();
        awaitEnd();
        outOfTime = true;
        awaitEnd();
        thread.interrupt();
        outbox.close();
        threads.shutdownNow(timer);
    }

    /** Counting looks, not time, excuses a pause of the JVM. */
    private void awaitEnd() {
        try {
            for (int look = 0; look < LOOKS; look++) {
                thread.join(LOOK_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
