// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.RuntimeCamelException;

/** The way of one controller's images to a destination, from its route's start to its stop. */
public interface Feed {
    void accept(ProcessImage image, Kind kind);

    void accept(ControllerEvent event);

    void close();

    /** Lets the next feed for this controller take over without a gap, and this one's commands finish. */
    default void makeWay() {}

    /** Puts a controller onto a forwarder that is running. */
    interface Opener<T extends Forwarder> {
        Feed open(T forwarder) throws Exception;
    }

    static Feed of(
            BiConsumer<ProcessImage, Kind> images, Consumer<ControllerEvent> events, Runnable end, Runnable makeWay) {
        return new Feed() {
            @Override
            public void accept(ControllerEvent event) {
                events.accept(event);
            }

            @Override
            public void makeWay() {
                makeWay.run();
            }

            @Override
            public void accept(ProcessImage image, Kind kind) {
                images.accept(image, kind);
            }

            @Override
            public void close() {
                end.run();
            }
        };
    }

    /** A feed to the context's forwarder for this destination, which runs for as long as any feed to it is open. */
    static <T extends Forwarder> Feed to(
            CamelContext camel, String destination, Class<T> type, Supplier<T> factory, Opener<T> opener) {
        Forwarders forwarders = Forwarders.of(camel);
        T forwarder = forwarders.acquire(destination, type, factory);
        Feed feed;
        try {
            feed = opener.open(forwarder);
        } catch (Exception e) {
            forwarders.release(destination);
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
        return of(
                feed::accept,
                feed::accept,
                () -> {
                    try {
                        feed.close();
                    } finally {
                        forwarders.release(destination);
                    }
                },
                feed::makeWay);
    }

    /** What follows the last image of a route that is stopped while the gateway goes on. */
    static ProcessImage stopped(ProcessImage last) {
        return ProcessImage.offline(last.address(), last.model(), Instant.now(), "its route is stopped")
                .withName(last.name());
    }
}
