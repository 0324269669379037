// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static java.util.Objects.requireNonNull;

import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.sharing.Claim;
import io.github.singledp.internal.sharing.Plant;
import io.github.singledp.internal.sharing.SharedController;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.support.PollingConsumerSupport;
import org.jspecify.annotations.Nullable;

/** Gives the current image to each poll. Only a poll before the first image has to wait. */
final class SingleDpPollingConsumer extends PollingConsumerSupport {
    /** The subscription has the parameters polled, and tells when the first image is complete. */
    private record Running(Claim claim, Subscription subscription, CountDownLatch firstImage) {}

    private final Plant plant;
    private final Options options;
    private final EmitPolicy policy;
    private volatile @Nullable Running running;

    SingleDpPollingConsumer(SingleDpEndpoint endpoint, Options options) {
        super(endpoint);
        if (options.given.isEvents()) {
            throw new IllegalArgumentException(
                    "events=true needs a route that begins with this endpoint; a poll gives the current image");
        }
        this.plant = endpoint.plant();
        this.options = options;
        this.policy = options.emitPolicy();
    }

    @Override
    protected void doStart() throws Exception {
        CountDownLatch firstImage = new CountDownLatch(1);
        Running started = new Running(
                plant.claim(options.terms(), this),
                new Subscription(policy, (image, news) -> firstImage.countDown()),
                firstImage);
        running = started;
        requireNonNull(plant.attach(started.claim())).subscribe(started.subscription());
    }

    @Override
    protected void doStop() {
        Running stopped = running;
        running = null;
        if (stopped != null) {
            SharedController controller = stopped.claim().controller();
            if (controller != null) {
                controller.unsubscribe(stopped.subscription());
            }
            stopped.firstImage().countDown();
            plant.release(stopped.claim());
        }
    }

    @Override
    public @Nullable Exchange receive() {
        return receive(Long.MAX_VALUE);
    }

    @Override
    public @Nullable Exchange receiveNoWait() {
        return receive(0);
    }

    @Override
    public @Nullable Exchange receive(long timeout) {
        Running polled = running;
        try {
            if (polled == null || !polled.firstImage().await(timeout, TimeUnit.MILLISECONDS)) {
                return null;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        }
        SharedController controller = polled.claim().controller();
        if (controller == null || running == null) {
            return null;
        }
        Exchange exchange = getEndpoint().createExchange();
        SingleDpConsumer.fill(exchange.getMessage(), requireNonNull(controller.newest(policy.parameters())));
        return exchange;
    }
}
