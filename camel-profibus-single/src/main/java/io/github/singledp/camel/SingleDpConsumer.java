package io.github.singledp.camel;

import io.github.singledp.ProcessImage;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.image.Backlog;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.Subscription;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.Suspendable;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands images to one route, on a thread of its own. While suspended it keeps the controller in data exchange. */
final class SingleDpConsumer extends DefaultConsumer implements Suspendable {
    private static final Logger LOG = LoggerFactory.getLogger(SingleDpConsumer.class);
    private static final long STOPPING_MILLIS = 1000;
    private static final long LOSS_LOG_PERIOD = Duration.ofSeconds(10).toNanos();

    private final SingleDpEndpoint endpoint;
    private final Options options;
    private final EmitPolicy policy;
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
            started = new Feed(endpoint.plant().acquire(options));
            feed = started;
        }
        started.open();
    }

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
        super.doStop();
    }

    private void process(ProcessImage image) {
        Exchange exchange = createExchange(false);
        Message message = exchange.getMessage();
        message.setBody(image);
        message.setHeader(SingleDpConstants.ADDRESS, image.address());
        message.setHeader(SingleDpConstants.MODEL, image.model());
        message.setHeader(SingleDpConstants.QUALITY, image.quality().toString());
        message.setHeader(SingleDpConstants.TIMESTAMP, image.time().toEpochMilli());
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
        private final Backlog backlog = new Backlog(options.given.getBacklog(), policy.everyCycle());
        private final AtomicBoolean draining = new AtomicBoolean();
        private volatile @Nullable Subscription subscription;
        private long nextLossLog;
        private @Nullable String bridgedReason;

        Feed(SharedController controller) {
            this.controller = controller;
            this.thread = endpoint.getCamelContext()
                    .getExecutorServiceManager()
                    .newSingleThreadExecutor(
                            SingleDpConsumer.this, SharedBus.name("consumer-" + endpoint.getAddress(), options));
        }

        void open() {
            if (subscription == null) {
                Subscription fresh = new Subscription(policy, this);
                subscription = fresh;
                wake();
                controller.subscribe(fresh);
            }
        }

        void pause() {
            Subscription current = subscription;
            subscription = null;
            if (current != null) {
                controller.unsubscribe(current);
            }
        }

        void close() {
            pause();
            endpoint.getCamelContext().getExecutorServiceManager().shutdownGraceful(thread, STOPPING_MILLIS);
            logLoss();
            endpoint.plant().release(controller, options);
        }

        @Override
        public void accept(ProcessImage image, boolean news) {
            if (backlog.add(controller.named(image), news)) {
                controller.countDroppedImage();
                long now = Ticker.system().nanos();
                if (now >= nextLossLog) {
                    nextLossLog = now + LOSS_LOG_PERIOD;
                    controller.bus().logThread().execute(this::logLoss);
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

        private void wake() {
            if (subscription != null && draining.compareAndSet(false, true)) {
                try {
                    thread.execute(this::drain);
                } catch (RejectedExecutionException stopping) {
                    LOG.debug("{}: an image came after the stop", controller, stopping);
                }
            }
        }

        private void drain() {
            // Lowered first, so that an image that comes meanwhile schedules the next run.
            draining.set(false);
            while (subscription != null) {
                ProcessImage image = backlog.poll();
                if (image == null) {
                    return;
                }
                process(image);
                bridge(image.reason());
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
