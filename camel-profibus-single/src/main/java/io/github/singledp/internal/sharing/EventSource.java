// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerEvent.Kind;
import io.github.singledp.ProcessImage;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.events.EventDeriver;
import io.github.singledp.internal.events.Events;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.Subscription;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One listener's events of a controller, from {@code started} to {@code stopped}. */
public final class EventSource {
    /** Only changes of state, which a subscription never holds back. */
    private static final EmitPolicy NEWS =
            new EmitPolicy(Duration.ofDays(7), BigDecimal.ZERO, Duration.ZERO, false, List.of());

    /** A plugin of the Camel context that hears of every controller while it is in use, and keeps none in use itself. */
    public interface Witness {
        /** It must not block. */
        void accept(String port, ControllerEvent event);
    }

    private final SharedController controller;
    private final Consumer<ControllerEvent> listener;
    private final Events events;
    private final EventDeriver deriver;
    private final Subscription subscription = new Subscription(NEWS, (image, news) -> image(image));
    private boolean isOpen = true;

    /** The listener is mostly called on the bus thread, and must not block. */
    EventSource(SharedController controller, Consumer<ControllerEvent> listener) {
        this.controller = controller;
        this.listener = listener;
        this.events = new Events(
                controller.wiring().controller().address(),
                controller.wiring().controller().model().name());
        this.deriver = new EventDeriver(events);
        pass(List.of(events.of(Kind.STARTED, Instant.now(), null)));
    }

    Subscription subscription() {
        return subscription;
    }

    private synchronized void image(ProcessImage image) {
        pass(deriver.image(image, System.nanoTime()));
    }

    synchronized void begins(ParsedCommand command) {
        deriver.begins(command);
    }

    synchronized void result(ParsedCommand command, CommandResult result, @Nullable String sender) {
        pass(deriver.result(command, result, sender, Instant.now(), System.nanoTime()));
    }

    synchronized void rejected(List<CommandResult> ofWrites, @Nullable String sender) {
        pass(ofWrites.stream()
                .map(result -> events.failed(Instant.now(), result, null, sender))
                .toList());
    }

    private void pass(List<ControllerEvent> found) {
        if (isOpen) {
            found.forEach(event -> listener.accept(event.withName(controller.name())));
        }
    }

    public synchronized void stop() {
        pass(deriver.gap());
        pass(List.of(events.of(Kind.STOPPED, Instant.now(), null)));
        isOpen = false;
        controller.forget(this);
    }
}
