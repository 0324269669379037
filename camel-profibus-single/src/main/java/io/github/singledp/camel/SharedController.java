package io.github.singledp.camel;

import io.github.singledp.CommandResult;
import io.github.singledp.ControllerStatus;
import io.github.singledp.Reason;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.Monitor;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.dp.master.StationStatistics;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.OverheardController;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.model.ModuleKind;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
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

    /** Guarded by the {@link Plant}. */
    int users;

    private final Options options;
    private final SharedBus bus;
    private final WearGuard wear;
    private final String name;
    private final Controller controller;
    private final StationStatistics statistics;
    private final AtomicLong droppedImages = new AtomicLong();
    private final @Nullable HealthCheckRegistry healthChecks;
    private final ControllerHealthCheck healthCheck;

    SharedController(Options options, StationSettings station, SharedBus bus, WearGuard wear, CamelContext camel) {
        ControllerSettings settings = options.controller;
        this.options = options;
        this.bus = bus;
        this.wear = wear;
        this.name = "%s %d on %s".formatted(settings.model().name(), settings.address(), bus.options().port);
        StateLog log = new StateLog(name, bus.logThread());
        if (bus.bus() instanceof Master master) {
            boolean hasParameterModule = station.gsd() == null
                    || !station.gsd().modulesWith(ModuleKind.CHANNEL).isEmpty();
            MasteredController mastered = new MasteredController(
                    settings, hasParameterModule, wear, Ticker.system(), InstantSource.system(), log);
            this.controller = mastered;
            this.statistics = master.attach(station, mastered);
        } else {
            OverheardController overheard =
                    new OverheardController(settings, Ticker.system(), InstantSource.system(), log);
            this.controller = overheard;
            this.statistics = ((Monitor) bus.bus()).attach(settings.address(), overheard);
        }
        this.healthCheck = new ControllerHealthCheck(bus.options().port, settings.address(), this::status);
        this.healthChecks = HealthCheckRegistry.get(camel);
        if (healthChecks != null) {
            healthChecks.register(healthCheck);
        }
    }

    Options options() {
        return options;
    }

    SharedBus bus() {
        return bus;
    }

    void subscribe(Subscription subscription) {
        bus.bus().execute(() -> controller.subscribe(subscription));
    }

    void unsubscribe(Subscription subscription) {
        bus.bus().execute(() -> controller.unsubscribe(subscription));
    }

    void submit(Batch batch) {
        controller.submit(batch);
    }

    /** One line for each write and action. */
    void audit(ParsedCommand command, CommandResult result) {
        if (!command.isRead()) {
            bus.logThread().execute(() -> AUDIT.info("{}: {}: {}", name, command.describe(), outcome(result)));
        }
    }

    /** One line for a body that never reached the controller. */
    void auditRejected(List<CommandResult> results) {
        results.stream()
                .filter(result -> result.reason() != Reason.SKIPPED)
                .findFirst()
                .ifPresent(result -> AUDIT.info(
                        "{}: message of {} command(s) refused whole: {}", name, results.size(), outcome(result)));
    }

    private static String outcome(CommandResult result) {
        return result.ok() ? "ok" : result.reason() + " (" + result.message() + ")";
    }

    void countDroppedImage() {
        droppedImages.incrementAndGet();
    }

    ControllerStatus status() {
        return new ControllerStatus(
                bus.options().port,
                options.controller.address(),
                options.controller.model().name(),
                controller.publisher().newest(),
                Objects.toString(statistics.diagnosis(), null),
                bus.bus().cycleTime(),
                statistics.exchanges(),
                statistics.retries(),
                statistics.timeouts(),
                statistics.damaged(),
                controller.publisher().reconnects(),
                droppedImages.get(),
                wear.writes());
    }

    void close() {
        if (healthChecks != null) {
            healthChecks.unregister(healthCheck);
        }
        try {
            bus.bus().detach(options.controller.address()).get(FAREWELL_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("{} could not be released; its watchdog will do that", name, e);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
