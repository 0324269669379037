// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import org.apache.camel.CamelContext;
import org.apache.camel.spi.CamelEvent;
import org.apache.camel.support.EventNotifierSupport;
import org.apache.camel.util.function.ThrowingRunnable;
import org.jspecify.annotations.Nullable;

/**
 * Waits for the start of a producer's route. Camel starts the producers of all routes as it warms them up, even of those
 * that stay stopped.
 *
 * <p>A plain {@code to} tells its producer the route. Camel does not pass that on through {@code
 * interceptSendToEndpoint} or a producer cache, and a route cannot be asked for its producers. Their route is the next
 * one reported as added, which Camel does right after it has started that route's producers.
 */
final class RouteStart extends EventNotifierSupport {
    private final CamelContext camel;
    private final ThrowingRunnable<Exception> action;
    private volatile @Nullable String routeId;

    private RouteStart(CamelContext camel, @Nullable String routeId, ThrowingRunnable<Exception> action) {
        this.camel = camel;
        this.routeId = routeId;
        this.action = action;
        setIgnoreExchangeEvents(true);
    }

    static RouteStart then(CamelContext camel, @Nullable String routeId, ThrowingRunnable<Exception> action) {
        RouteStart waiting = new RouteStart(camel, routeId, action);
        camel.getManagementStrategy().addEventNotifier(waiting);
        return waiting;
    }

    @Override
    public void notify(CamelEvent event) throws Exception {
        if (routeId == null && event instanceof CamelEvent.RouteAddedEvent added) {
            routeId = added.getRoute().getId();
        } else if (isAwaited(event)) {
            cancel();
            action.run();
        }
    }

    /** A producer that Camel injects into a bean has no route, and starts with the context. */
    private boolean isAwaited(CamelEvent event) {
        return routeId == null
                ? event instanceof CamelEvent.CamelContextStartedEvent
                : event instanceof CamelEvent.RouteStartedEvent started
                        && started.getRoute().getId().equals(routeId);
    }

    void cancel() {
        camel.getManagementStrategy().removeEventNotifier(this);
    }
}
