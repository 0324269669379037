// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.image.Backlog;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.sharing.Claim;
import io.github.singledp.internal.sharing.SharedController;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.ShutdownRunningTask;
import org.apache.camel.Suspendable;
import org.apache.camel.spi.ExecutorServiceManager;
import org.apache.camel.spi.ShutdownAware;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands images or events to one route, on a thread of its own. While suspended it keeps the controller in data exchange. */
final class SingleDpConsumer extends DefaultConsumer implements Suspendable, ShutdownAware {
    private static final Logger LOG = LoggerFactory.getLogger(SingleDpConsumer.class);
    /** One image of 16 zones can give many events. */
    private static final int EVENTS_PER_IMAGE = 16;

    private static final long STOPPING_MILLIS = 1000;
    private static final long LOSS_LOG_PERIOD = Duration.ofSeconds(10).toNanos();

    private final SingleDpEndpoint endpoint;
    private final Options options;
    private final EmitPolicy policy;
    private @Nullable Claim claim;
    private volatile @Nullable Feed feed;

    SingleDpConsumer(SingleDpEndpoint endpoint, Processor processor, Options options) {
        super(endpoint, processor);
        this.endpoint = endpoint;
        this.options = options;
        this.policy = options.emitPolicy();
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        Feed started = feed;
        if (started == null) {
            claim = endpoint.plant().claim(options.terms(), this);
            started = new Feed(requireNonNull(endpoint.plant().attach(claim)));
            feed = started;
        }
        started.open();
    }

    /** Camel asks this first when it stops or suspends the route, and then waits for the pending images. */
    @Override
    public boolean deferShutdown(ShutdownRunningTask task) {
        Feed current = feed;
        if (current != null) {
            current.finish();
        }
        return false;
    }

    @Override
    public int getPendingExchangesSize() {
        Feed current = feed;
        return current == null ? 0 : current.pending();
    }

    @Override
    public void prepareShutdown(boolean suspendOnly, boolean forced) {}

    @Override
    protected void doSuspend() {
        Feed current = feed;
        if (current != null) {
            current.pause();
        }
    }

    @Override
    protected void doResume() throws Exception {
        doStart();
    }

    @Override
    protected void doStop() throws Exception {
        Feed stopped = feed;
        feed = null;
        if (stopped != null) {
            stopped.close();
        }
        if (claim != null) {
            endpoint.plant().release(claim);
            claim = null;
        }
        super.doStop();
    }

    static void fill(Message message, ProcessImage image) {
        message.setBody(image);
        message.setHeader(SingleDpConstants.ADDRESS, image.address());
        message.setHeader(SingleDpConstants.MODEL, image.model());
        message.setHeader(SingleDpConstants.QUALITY, image.quality().toString());
        message.setHeader(SingleDpConstants.TIMESTAMP, image.time().toEpochMilli());
    }

    private static void fill(Message message, ControllerEvent event) {
        message.setBody(event);
        message.setHeader(SingleDpConstants.ADDRESS, event.address());
        message.setHeader(SingleDpConstants.MODEL, event.model());
        message.setHeader(SingleDpConstants.EVENT, event.event().toString());
        message.setHeader(SingleDpConstants.TIMESTAMP, event.time().toEpochMilli());
    }

    private void process(Object item) {
        Exchange exchange = createExchange(false);
        if (item instanceof ProcessImage image) {
            fill(exchange.getMessage(), image);
        } else {
            fill(exchange.getMessage(), (ControllerEvent) item);
        }
        try {
            getProcessor().process(exchange);
        } catch (Exception e) {
            exchange.setException(e);
        }
        // The route's error handler has already seen and logged what it could not handle.
        if (exchange.getException() != null && !exchange.getExchangeExtension().isRedeliveryExhausted()) {
            getExceptionHandler().handleException("Error processing an image", exchange, exchange.getException());
        }
        releaseExchange(exchange, false);
    }

    /** The way from the bus thread to the route, from one start to the next stop. */
    private final class Feed implements Subscription.Sink {
        private final SharedController controller;
        private final ExecutorService thread;
        private final Backlog<Object> backlog = new Backlog<>(
                options.given.getBacklog() * (options.given.isEvents() ? EVENTS_PER_IMAGE : 1), policy.everyCycle());
        private final AtomicBoolean draining = new AtomicBoolean();
        /** Null while it is paused. */
        private volatile @Nullable Runnable unsubscribe;

        private volatile boolean finishing;
        /** Set while the route has an image. */
        private volatile @Nullable Thread routeThread;

        private long nextLossLog;
        private @Nullable String bridgedReason;

        Feed(SharedController controller) {
            this.controller = controller;
            this.thread = endpoint.getCamelContext()
                    .getExecutorServiceManager()
                    .newSingleThreadExecutor(
                            SingleDpConsumer.this, options.wiring().threadName("consumer-" + endpoint.getAddress()));
        }

        void open() {
            finishing = false;
            if (unsubscribe != null) {
                return;
            }
            if (options.given.isEvents()) {
                unsubscribe = controller.events(event -> offer(event, true))::stop;
            } else {
                Subscription fresh = new Subscription(policy, this);
                unsubscribe = () -> controller.unsubscribe(fresh);
                controller.subscribe(fresh);
            }
            wake();
        }

        void pause() {
            Runnable current = unsubscribe;
            if (current != null) {
                // The event "stopped" comes of it, and still has to be delivered.
                current.run();
                unsubscribe = null;
            }
        }

        /** Has the backlog delivered even while paused, which a route policy's suspension does not. */
        void finish() {
            finishing = true;
            wake();
        }

        int pending() {
            return finishing && unsubscribe == null ? backlog.size() + (routeThread != null ? 1 : 0) : 0;
        }

        void close() {
            pause();
            finish();
            ExecutorServiceManager threads = endpoint.getCamelContext().getExecutorServiceManager();
            boolean stoppedByItsRoute = Thread.currentThread().equals(routeThread);
            threads.shutdown(thread);
            if (!stoppedByItsRoute) {
                awaitBacklog(threads);
            }
            finishing = false;
            long lost = backlog.clear();
            if (!stoppedByItsRoute) {
                thread.shutdownNow();
            }
            controller.countDroppedImages(lost);
            logLoss();
            if (lost > 0) {
                LOG.warn(
                        "{}: route {} was stopped before it took {} image(s) with changes of state; speed it up, or raise the shutdown timeout",
                        controller,
                        getRouteId(),
                        lost);
            }
        }

        /** After a graceful stop nothing is left, so this is the last chance in a forced one. */
        private void awaitBacklog(ExecutorServiceManager threads) {
            try {
                threads.awaitTermination(thread, STOPPING_MILLIS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        @Override
        public void accept(ProcessImage image, boolean news) {
            if (unsubscribe != null) {
                offer(controller.named(image), news);
            }
        }

        private void offer(Object item, boolean news) {
            if (backlog.add(item, news)) {
                controller.countDroppedImages(1);
                long now = Ticker.system().nanos();
                if (now >= nextLossLog) {
                    nextLossLog = now + LOSS_LOG_PERIOD;
                    controller.log().execute(this::logLoss);
                }
            }
            wake();
        }

        private void logLoss() {
            long dropped = backlog.takeDropped();
            if (dropped > 0) {
                LOG.warn(
                        "{}: route {} is too slow and lost {} image(s) with changes of state; speed it up, or raise backlog",
                        controller,
                        getRouteId(),
                        dropped);
            }
        }

        private boolean isDelivering() {
            return unsubscribe != null || finishing;
        }

        private void wake() {
            if (isDelivering() && draining.compareAndSet(false, true)) {
                try {
                    thread.execute(this::drain);
                } catch (RejectedExecutionException stopping) {
                    controller.log().execute(() -> LOG.debug("{}: an image came after the stop", controller));
                }
            }
        }

        private void drain() {
            // Lowered first, so that an image that comes meanwhile schedules the next run.
            draining.set(false);
            try {
                while (isDelivering() && backlog.size() > 0) {
                    routeThread = Thread.currentThread();
                    Object item = backlog.poll();
                    if (item != null) {
                        process(item);
                    }
                    if (item instanceof ProcessImage image) {
                        bridge(image.reason());
                    }
                }
            } finally {
                routeThread = null;
            }
        }

        private void bridge(@Nullable String reason) {
            if (endpoint.isBridgeErrorHandler() && reason != null && !reason.equals(bridgedReason)) {
                getExceptionHandler().handleException(new IOException(controller + " is offline: " + reason));
            }
            bridgedReason = reason;
        }
    }
}
