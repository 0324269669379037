// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.ControllerEvent;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpEndpoint;
import org.apache.camel.Consumer;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.service.ServiceHelper;

/**
 * The events of one controller for one destination, from a consumer with {@code events=true}. The route that takes another's
 * place in a reload inherits it, and so goes on with no gap, and with the beginnings of the alarms.
 */
final class EventRelay {
    private final Consumer consumer;
    private Feed feed;

    EventRelay(SingleDpEndpoint controller, Feed feed) {
        this.feed = feed;
        SingleDpEndpoint events = ((SingleDpComponent) controller.getComponent())
                .endpoint(controller.getAddress(), controller.getConfiguration());
        events.getConfiguration().setEvents(true);
        events.getConfiguration().setEveryCycle(false);
        // The events get the labels of the route, also when those change.
        events.getConfiguration().setName(null);
        events.getConfiguration().setZoneNames(null);
        try {
            consumer = events.createConsumer(
                    exchange -> pass(exchange.getMessage().getMandatoryBody(ControllerEvent.class)));
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
    }

    void start() {
        ServiceHelper.startService(consumer);
    }

    private synchronized void pass(ControllerEvent event) {
        feed.accept(event);
    }

    synchronized EventRelay redirect(Feed next) {
        feed = next;
        return this;
    }

    /** Returns once the event {@code stopped} has been passed on. */
    void stop() {
        ServiceHelper.stopService(consumer);
    }
}
