// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ControllerStatus;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.FaultyFiles;
import io.github.singledp.service.files.RouteFile;
import io.github.singledp.service.plant.Plan;
import io.github.singledp.service.plant.RunningPlant;
import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.cluster.CamelClusterService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** A plant file and route files as they run, with their page. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final Duration BETWEEN_TRIES = Duration.ofMillis(250);
    private static final int TRIES_BETWEEN_WARNINGS = 240;

    /** The lines are for whoever asked for the reload. */
    public record Reloaded(boolean ok, List<String> lines) {}

    private final Function<Faults, Configuration> reader;
    private final Configuration files;
    private final StopRequest stop;
    private final PortLocks locks = new PortLocks();
    private volatile @Nullable Front front;
    private volatile @Nullable Reloader reloader;
    private volatile @Nullable Gateway gateway;

    private Service(Function<Faults, Configuration> reader, Configuration files, StopRequest stop) {
        this.reader = reader;
        this.files = files;
        this.stop = stop;
    }

    /**
     * Returns once the routes run. While another service has one of its ports, it waits and touches nothing.
     *
     * @param reader reads the files as they are at that time
     * @param flags go before the files' settings
     */
    public static Service start(Function<Faults, Configuration> reader, PageSettings flags, StopRequest stop)
            throws StoppedException {
        Faults inFiles = new Faults();
        // A file may be a pipe that never ends.
        Configuration files = stop.await(Background.start("files", () -> reader.apply(inFiles)));
        Service service = new Service(reader, files, stop);
        try {
            inFiles.throwIfAny();
            service.launch(flags, inFiles.warnings());
            return service;
        } catch (StoppedException e) {
            service.close();
            throw e;
        } catch (RuntimeException e) {
            service.close();
            if (!stop.isRequested()) {
                // Camel stops at the first fault, and tells no line.
                try {
                    Validation.check(files, inFiles);
                } catch (RuntimeException alsoThere) {
                    e.addSuppressed(alsoThere);
                }
                inFiles.throwIfAny();
            }
            throw e;
        }
    }

    private void launch(PageSettings flags, List<String> warnings) throws StoppedException {
        Gateway started = Gateway.start(
                files.routeFiles().stream().map(RouteFile::resource).toList(),
                CamelMain.propertiesOf(files),
                main -> prepare(main, flags, warnings),
                stop);
        gateway = started;
        Optional.ofNullable(front).ifPresent(Front::open);
        warningOnUsers().ifPresent(LOG::warn);
    }

    private Optional<String> warningOnUsers() {
        return Optional.ofNullable(front).flatMap(Front::warningOnUsers);
    }

    private void prepare(CamelMain main, PageSettings flags, List<String> warnings) throws Exception {
        CamelContext camel = main.getCamelContext();
        Faults faults = new Faults();
        requireWork(files, main);
        RunningPlant running = new RunningPlant(camel, files, main.made());
        reloader = new Reloader(reader, files, camel, running, locks);
        Plan plan = files.plantSource() == null ? Plan.NONE : running.plan(files, faults);
        PageSettings stated = PageSettings.of(files, new Settings(camel), faults);
        if (stated.port() != null && flags.port() != null && !stated.port().equals(flags.port())) {
            faults.warn(
                    files.placeOf(Setting.HTTP_PORT.name()),
                    "http.port has no effect beside --http-port " + flags.port());
        }
        faults.throwIfAny();
        Stream.concat(warnings.stream(), faults.warnings().stream()).forEach(LOG::warn);
        awaitPorts(camel, PortLocks.exclusiveAmong(running.wiringsWith(plan)));
        PageSettings page = flags.or(stated);
        // Route files alone write nothing that they do not ask for.
        if (page.port() != null || files.plantSource() != null) {
            front = new Front(camel, running, page);
        }
        running.add(plan);
    }

    static void requireWork(Configuration files, CamelMain main) {
        if (files.plantSource() == null && main.made().isEmpty()) {
            throw new Failure(
                    "the files hold no route and no controller; examples/routes has a plant file and route files");
        }
    }

    private void awaitPorts(CamelContext camel, Set<String> ports) throws StoppedException {
        boolean publishes =
                files.plantSource() != null || !files.templatesOfRoutes().isEmpty() || files.routesUsePaho();
        for (int tries = 0; ; tries++) {
            Optional<String> obstacle = locks.take(ports);
            if (obstacle.isEmpty() || !publishes || isClustered(camel)) {
                return;
            }
            if (tries % TRIES_BETWEEN_WARNINGS == 0) {
                LOG.warn(
                        "Waiting, because {}. Until that ends, this one publishes nothing and answers no command. To check files, use 'singledp validate'",
                        obstacle.get());
            }
            stop.pause(BETWEEN_TRIES);
        }
    }

    /** The cluster decides which of its members has the ports. */
    static boolean isClustered(CamelContext camel) {
        return camel.hasService(CamelClusterService.class) != null;
    }

    /** Reads the plant file again, and logs the outcome. A file with a fault changes nothing. */
    public synchronized Reloaded reload() {
        Reloaded outcome;
        try {
            outcome = requireNonNull(reloader).change();
            warningOnUsers().ifPresent(LOG::warn);
        } catch (FaultyFiles e) {
            outcome = new Reloaded(
                    false,
                    Stream.concat(e.lines().stream(), Stream.of("The reload is refused, and all runs on as it was"))
                            .toList());
        } catch (RuntimeException e) {
            LOG.debug("The failure in full", e);
            outcome = new Reloaded(false, List.of("The reload has failed: " + Failure.oneLine(e)));
        }
        for (String line : outcome.lines) {
            LOG.atLevel(!outcome.ok ? Level.ERROR : line.contains("warning: ") ? Level.WARN : Level.INFO)
                    .log("{}", line);
        }
        return outcome;
    }

    public CamelContext camel() {
        return requireNonNull(gateway).camel();
    }

    public List<ControllerStatus> controllers() {
        return requireNonNull(gateway).controllers();
    }

    public Optional<String> pageUrl() {
        return Optional.ofNullable(front).flatMap(Front::url);
    }

    /** The ports are given up last, so that a service that waits for them finds the page's port free too. */
    @Override
    public void close() {
        try (locks;
                Front ignoredFront = front;
                Gateway ignoredGateway = gateway) {
            Optional.ofNullable(front).ifPresent(Front::announceStop);
        }
    }
}
