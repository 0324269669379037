// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.wiring.Fieldbus;
import io.github.singledp.internal.wiring.Wiring;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheckRegistry;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One controller, attached to its bus, for all the endpoints that name it. */
public final class SharedController {
    private static final Logger LOG = LoggerFactory.getLogger(SharedController.class);
    private static final Logger AUDIT = LoggerFactory.getLogger("io.github.singledp.audit");
    /** The bus bounds a release by itself, so this only matters if its thread hangs. */
    private static final long LONGEST_RELEASE_SECONDS = 15;

    private final Wiring wiring;
    private final SharedBus bus;
    private final Knowledge knowledge;
    private final Executor workers;
    private final String port;
    private final Fieldbus.Attachment attachment;
    private final Controller controller;
    private final AtomicLong droppedImages = new AtomicLong();
    private final @Nullable HealthCheckRegistry healthChecks;
    private final ControllerHealthCheck healthCheck;
    private final List<EventSource> eventSources = new CopyOnWriteArrayList<>();
    private final @Nullable EventSource ofWitness;
    private volatile Labels labels;

    SharedController(
            Wiring wiring, Labels labels, SharedBus bus, Knowledge knowledge, Executor workers, CamelContext camel)
            throws IOException {
        this.wiring = wiring;
        this.labels = labels;
        this.bus = bus;
        this.knowledge = knowledge;
        this.workers = workers;
        // However its endpoints spell a serial port, all its controllers show one name.
        this.port =
                wiring.isOnPortOf(bus.opener().wiring()) ? bus.opener().wiring().port() : wiring.port();
        this.attachment = bus.attach(wiring, knowledge, new StateLog(this, bus.log()));
        this.controller = attachment.controller();
        this.healthCheck = new ControllerHealthCheck(port, wiring.controller().address(), this::status, bus::hasFailed);
        this.healthChecks = HealthCheckRegistry.get(camel);
        if (healthChecks != null) {
            healthChecks.register(healthCheck);
        }
        EventSource.Witness witness = camel.getCamelContextExtension().getContextPlugin(EventSource.Witness.class);
        this.ofWitness = witness == null ? null : events(event -> witness.accept(port, event));
    }

    void setLabels(Labels labels) {
        this.labels = labels;
    }

    public ProcessImage named(ProcessImage image) {
        return labels.on(image);
    }

    /** Null until the controller has been taken over or found offline. */
    public @Nullable ProcessImage newest(List<Parameter> parameters) {
        ProcessImage image = controller.publisher().newest(parameters);
        return image == null ? null : named(image);
    }

    /** Threads on which routes may go on. */
    public Executor workers() {
        return workers;
    }

    /** Writes log lines for the bus thread, which must not wait for the log. */
    public Executor log() {
        return bus.log();
    }

    Wiring wiring() {
        return wiring;
    }

    SharedBus bus() {
        return bus;
    }

    public void subscribe(Subscription subscription) {
        bus.execute(() -> controller.subscribe(subscription));
    }

    public void unsubscribe(Subscription subscription) {
        bus.execute(() -> controller.unsubscribe(subscription));
    }

    /** The listener must not block. */
    public EventSource events(Consumer<ControllerEvent> listener) {
        EventSource source = new EventSource(this, listener);
        eventSources.add(source);
        subscribe(source.subscription());
        return source;
    }

    void forget(EventSource source) {
        eventSources.remove(source);
        unsubscribe(source.subscription());
    }

    @Nullable
    String name() {
        return labels.name();
    }

    /** A batch whose commands get into the audit log and the events. */
    public Batch batch(List<ParsedCommand> commands, @Nullable String sender) {
        return new Batch(
                commands, command -> eventSources.forEach(source -> source.begins(command)), (command, result) -> {
                    audit(command, result, sender);
                    eventSources.forEach(source -> source.result(command, result, sender));
                });
    }

    public void submit(Batch batch) {
        controller.submit(batch);
    }

    /** One line for each write and action. */
    private void audit(ParsedCommand command, CommandResult result, @Nullable String sender) {
        if (!command.isRead()) {
            bus.log()
                    .execute(() ->
                            AUDIT.info("{}: {}: {}{}", this, command.describe(), outcome(result), sentBy(sender)));
        }
    }

    /** One line for a body that never reached the controller. */
    public void auditRejected(ParsedBody.Rejected body, @Nullable String sender) {
        eventSources.forEach(source -> source.rejected(body.ofWrites(), sender));
        List<CommandResult> results = body.results();
        results.stream()
                .filter(result -> result.reason() != Reason.SKIPPED)
                .findFirst()
                .ifPresent(result -> bus.log()
                        .execute(() -> AUDIT.info(
                                "{}: message of {} command(s) refused whole: {}{}",
                                this,
                                results.size(),
                                outcome(result),
                                sentBy(sender))));
    }

    private static String sentBy(@Nullable String sender) {
        return sender == null ? "" : ", sent by " + sender;
    }

    private static String outcome(CommandResult result) {
        return result.ok() ? "ok" : result.reason() + " (" + result.message() + ")";
    }

    public void countDroppedImages(long count) {
        droppedImages.addAndGet(count);
    }

    ControllerStatus status() {
        Fieldbus.Statistics statistics = attachment.statistics();
        return new ControllerStatus(
                port,
                wiring.controller().address(),
                wiring.controller().model().name(),
                newest(List.of()),
                statistics.diagnosis(),
                statistics.cycleTime(),
                statistics.exchanges(),
                statistics.retries(),
                statistics.timeouts(),
                statistics.damaged(),
                controller.publisher().reconnects(),
                droppedImages.get(),
                knowledge.wear().writes(),
                labels.name());
    }

    /** Starts the release. The future always completes normally, after the last telegram. */
    CompletableFuture<?> detach() {
        if (ofWitness != null) {
            ofWitness.stop();
        }
        if (healthChecks != null) {
            healthChecks.unregister(healthCheck);
        }
        return bus.detach(attachment)
                .orTimeout(LONGEST_RELEASE_SECONDS, TimeUnit.SECONDS)
                .exceptionally(failure -> {
                    bus.log().execute(() -> LOG.warn("{} could not be released", this, failure));
                    return null;
                });
    }

    void leaveBus() {
        bus.remove(attachment);
    }

    @Override
    public String toString() {
        String station =
                wiring.controller().model().name() + " " + wiring.controller().address() + " on " + port;
        String name = labels.name();
        return name == null ? station : name + " (" + station + ")";
    }
}
