// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.events.ZoneField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.RoutePolicySupport;
import org.jspecify.annotations.Nullable;

/**
 * The one step of a template's route, and its policy too: Camel starts the steps of a route that is only warmed up,
 * but tells a policy when the route really runs. Only then is the feed open.
 */
public final class Block extends RoutePolicySupport implements Processor {
    /** If the feed fails to open, Camel may leave the consumer running. */
    private static final int MOST_EARLY = 1000;

    private final Template template;
    private final Function<SingleDpEndpoint, Feed> opener;
    /** Camel starts the consumer a moment before it tells the policy. */
    private final List<ProcessImage> early = new ArrayList<>();

    private final boolean hasEvents;
    private @Nullable Feed feed;
    private @Nullable EventRelay events;
    private @Nullable Block predecessor;
    private @Nullable List<?> lastState;

    public Block(Template template, boolean hasEvents, Function<SingleDpEndpoint, Feed> opener) {
        this.template = template;
        this.hasEvents = hasEvents;
        this.opener = opener;
    }

    /** Empty unless the route comes from one of our templates. */
    public static Optional<Block> of(Route route) {
        return route.getRoutePolicyList().stream()
                .filter(Block.class::isInstance)
                .map(Block.class::cast)
                .findFirst();
    }

    public Template template() {
        return template;
    }

    @Override
    public synchronized void process(Exchange exchange) throws InvalidPayloadException {
        ProcessImage image = exchange.getMessage().getMandatoryBody(ProcessImage.class);
        if (feed != null) {
            pass(image, feed);
        } else if (early.size() < MOST_EARLY) {
            early.add(image);
        }
    }

    private void pass(ProcessImage image, Feed open) {
        List<?> state = Arrays.asList(
                image.reason(), image.zones().stream().map(Block::stateOf).toList());
        open.accept(image, state.equals(lastState) ? Kind.MEASUREMENT : Kind.EVENT);
        lastState = state;
    }

    private static List<?> stateOf(Zone zone) {
        return Arrays.asList(
                ZoneField.STATES.stream()
                        .map(field -> field.value().apply(zone))
                        .toList(),
                zone.alarms(),
                zone.undefinedAlarmBits());
    }

    @Override
    public synchronized void onStart(Route route) {
        if (feed == null) {
            Feed opened = opener.apply((SingleDpEndpoint) route.getEndpoint());
            feed = opened;
            lastState = null;
            early.forEach(image -> pass(image, opened));
            early.clear();
            if (hasEvents) {
                Block before = predecessor;
                predecessor = null;
                EventRelay inherited = before == null ? null : before.giveUpEvents();
                events = inherited != null
                        ? inherited.redirect(opened)
                        : new EventRelay((SingleDpEndpoint) route.getEndpoint(), opened);
                events.start();
            }
        }
    }

    /** To be called before the route starts. Its events go on where those of the other end. */
    public synchronized void succeed(Block other) {
        predecessor = other;
    }

    private synchronized @Nullable EventRelay giveUpEvents() {
        EventRelay given = events;
        events = null;
        return given;
    }

    /** See {@link Feed#makeWay}. */
    public synchronized void makeWay() {
        if (feed != null) {
            feed.makeWay();
        }
    }

    @Override
    public synchronized void onStop(Route route) {
        Optional.ofNullable(giveUpEvents()).ifPresent(EventRelay::stop);
        Feed open = feed;
        feed = null;
        if (open != null) {
            open.close();
        }
    }

    /** Camel would keep it among the context's services for good. */
    @Override
    public void onRemove(Route route) {
        try {
            route.getCamelContext().removeService(this);
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
    }

    @Override
    public void onSuspend(Route route) {
        onStop(route);
    }

    @Override
    public void onResume(Route route) {
        onStart(route);
    }
}
