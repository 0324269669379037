package io.github.singledp.camel;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.dp.master.Bus;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.Monitor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ExecutorServiceManager;
import org.jspecify.annotations.Nullable;

/** One port's bus, running on a thread of its own that never runs route code. */
final class SharedBus {
    private static final long CLOSING_MILLIS = 5000;

    private final Options options;
    private final ExecutorServiceManager threads;
    private final Bus bus;
    private final ExecutorService busThread;
    private final ExecutorService logThread;
    private volatile boolean running = true;

    SharedBus(Options options, @Nullable Simulation simulation, CamelContext camel) {
        ExecutorServiceManager manager = camel.getExecutorServiceManager();
        Port port = simulation != null
                ? simulation
                : Port.of(
                        options.port,
                        options.bus.baudRate(),
                        options.given.isRs485(),
                        task -> manager.newThread(name("reader", options), task));
        this.options = options;
        this.threads = manager;
        this.bus = options.given.isListenOnly()
                ? new Monitor(port, options.bus, Ticker.system())
                : new Master(port, options.bus, Ticker.system());
        this.logThread = manager.newSingleThreadExecutor(this, name("log", options));
        this.busThread = manager.newSingleThreadExecutor(this, name("bus", options));
        busThread.execute(this::run);
    }

    /** Camel's thread names take no characters of its patterns. */
    static String name(String job, Options options) {
        return "singledp-" + job + "-" + options.port.replaceAll("[^\\w.-]+", "_");
    }

    private void run() {
        try (bus) {
            while (running && !Thread.currentThread().isInterrupted()) {
                bus.step();
            }
        }
    }

    /** Whether the name means this bus's port, perhaps through a link. */
    boolean isAt(String port) {
        try {
            return port.equals(options.port) || Files.isSameFile(Path.of(port), Path.of(options.port));
        } catch (IOException | InvalidPathException notTwoFiles) {
            return false;
        }
    }

    Options options() {
        return options;
    }

    Bus bus() {
        return bus;
    }

    Executor logThread() {
        return logThread;
    }

    void close() {
        running = false;
        threads.shutdownGraceful(busThread, CLOSING_MILLIS);
        threads.shutdownGraceful(logThread, CLOSING_MILLIS);
    }
}
