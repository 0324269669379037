package io.github.singledp.camel;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.camel.CamelContext;
import org.apache.camel.health.HealthCheckRegistry;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One controller, attached to its bus, for all the endpoints that name it. */
final class SharedController {
    private static final Logger LOG = LoggerFactory.getLogger(SharedController.class);
    private static final Logger AUDIT = LoggerFactory.getLogger("io.github.singledp.audit");
    private static final long FAREWELL_SECONDS = 5;

    private final List<Options> users = new CopyOnWriteArrayList<>();
    private final Options options;
    private final SharedBus bus;
    private final WearGuard wear;
    private final String port;
    private final Controller controller;
    private final Fieldbus.Attachment attachment;
    private final AtomicLong droppedImages = new AtomicLong();
    private final @Nullable HealthCheckRegistry healthChecks;
    private final ControllerHealthCheck healthCheck;
    private volatile @Nullable String name;

    SharedController(Options options, SharedBus bus, WearGuard wear, CamelContext camel) throws IOException {
        ControllerSettings settings = options.controller;
        this.options = options;
        this.bus = bus;
        this.wear = wear;
        // However its endpoints spell a serial port, all its controllers show one name.
        this.port = options.network.isSamePort(options.port, bus.options().port) ? bus.options().port : options.port;
        this.name = options.name;
        users.add(options);
        this.attachment = bus.fieldbus().attach(options, wear, new StateLog(this, bus.logThread()));
        this.controller = attachment.controller();
        this.healthCheck = new ControllerHealthCheck(port, settings.address(), this::status);
        this.healthChecks = HealthCheckRegistry.get(camel);
        if (healthChecks != null) {
            healthChecks.register(healthCheck);
        }
    }

    /** Adds an endpoint, or throws if it contradicts the others. */
    void join(Options user) {
        SharedOptions.ON_CONTROLLER.require(user, options);
        if (user.name != null) {
            users.stream()
                    .filter(other -> other.name != null)
                    .forEach(other -> SharedOptions.ON_NAME.require(user, other));
            name = user.name;
        }
        users.add(user);
    }

    /** Returns whether that was the last endpoint. */
    boolean leave(Options user) {
        users.remove(user);
        return users.isEmpty();
    }

    ProcessImage named(ProcessImage image) {
        return name == null ? image : image.withName(name);
    }

    Options options() {
        return options;
    }

    SharedBus bus() {
        return bus;
    }

    void subscribe(Subscription subscription) {
        bus.execute(() -> controller.subscribe(subscription));
    }

    void unsubscribe(Subscription subscription) {
        bus.execute(() -> controller.unsubscribe(subscription));
    }

    void submit(Batch batch) {
        controller.submit(batch);
    }

    /** One line for each write and action. */
    void audit(ParsedCommand command, CommandResult result) {
        if (!command.isRead()) {
            bus.logThread().execute(() -> AUDIT.info("{}: {}: {}", this, command.describe(), outcome(result)));
        }
    }

    /** One line for a body that never reached the controller. */
    void auditRejected(List<CommandResult> results) {
        results.stream()
                .filter(result -> result.reason() != Reason.SKIPPED)
                .findFirst()
                .ifPresent(result -> AUDIT.info(
                        "{}: message of {} command(s) refused whole: {}", this, results.size(), outcome(result)));
    }

    private static String outcome(CommandResult result) {
        return result.ok() ? "ok" : result.reason() + " (" + result.message() + ")";
    }

    void countDroppedImage() {
        droppedImages.incrementAndGet();
    }

    ControllerStatus status() {
        Fieldbus.Statistics statistics = attachment.statistics();
        ProcessImage newest = controller.publisher().newest();
        return new ControllerStatus(
                port,
                options.controller.address(),
                options.controller.model().name(),
                newest == null ? null : named(newest),
                statistics.diagnosis(),
                statistics.cycleTime(),
                statistics.exchanges(),
                statistics.retries(),
                statistics.timeouts(),
                statistics.damaged(),
                controller.publisher().reconnects(),
                droppedImages.get(),
                wear.writes(),
                name);
    }

    void close() {
        if (healthChecks != null) {
            healthChecks.unregister(healthCheck);
        }
        try {
            attachment.detach().get(FAREWELL_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("{} could not be released; its watchdog will do that", this, e);
        }
    }

    @Override
    public String toString() {
        String station = options.controller.model().name() + " " + options.controller.address() + " on " + port;
        return name == null ? station : name + " (" + station + ")";
    }
}
