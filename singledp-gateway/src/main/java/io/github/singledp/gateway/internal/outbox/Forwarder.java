package io.github.singledp.gateway.internal.outbox;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ExecutorServiceManager;

/** Carries an outbox to its destination on a thread of its own, so that no route waits for a broker or a disk. */
public abstract class Forwarder {
    /** How long the thread waits for an entry before it looks at its other duties. */
    public static final Duration IDLE = Duration.ofMillis(100);

    private static final long TICK_MILLIS = 250;
    private static final Duration LAST_DELIVERIES = Duration.ofSeconds(1);
    /** Leaves a delivery that began just in time another second to be confirmed. */
    private static final Duration STOPPING = LAST_DELIVERIES.plusSeconds(1);

    protected final QuietLog log;
    protected final Outbox outbox;
    protected final ScheduledExecutorService timer;

    private final ExecutorServiceManager threads;
    private final Thread thread;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private volatile long deadline;

    protected Forwarder(CamelContext camel, String destination, Storage storage) {
        log = new QuietLog(destination);
        outbox = new Outbox(storage, log);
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

    protected final boolean isStopping() {
        return stopping.getCount() == 0;
    }

    protected final boolean isDone() {
        return isStopping() && (outbox.isEmpty() || System.nanoTime() - deadline >= 0);
    }

    /** Waits before another try. False as soon as the forwarder is stopping. */
    protected final boolean pause(Duration time) throws InterruptedException {
        return !stopping.await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    final void start() {
        timer.scheduleWithFixedDelay(outbox::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        thread.start();
    }

    final void stop() {
        deadline = System.nanoTime() + LAST_DELIVERIES.toNanos();
        stopping.countDown();
        try {
            thread.join(STOPPING.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        thread.interrupt();
        outbox.close();
        threads.shutdownNow(timer);
    }
}
