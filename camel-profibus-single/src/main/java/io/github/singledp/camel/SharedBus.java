package io.github.singledp.camel;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.ExecutorServiceManager;
import org.jspecify.annotations.Nullable;

/** One port's bus, running on a thread of its own that never runs route code. */
final class SharedBus {
    private static final long CLOSING_MILLIS = 5000;

    private final Options options;
    private final Fieldbus fieldbus;
    private final ExecutorServiceManager threads;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private @Nullable ExecutorService busThread;
    private volatile @Nullable ExecutorService logThread;
    private volatile boolean running = true;

    SharedBus(Options options, Fieldbus fieldbus, CamelContext camel) {
        this.options = options;
        this.fieldbus = fieldbus;
        this.threads = camel.getExecutorServiceManager();
    }

    /** Camel's thread names take no characters of its patterns. */
    static String name(String job, Options options) {
        return "singledp-" + job + "-" + options.port.replaceAll("[^\\w.-]+", "_");
    }

    /** Opens the port, unless that is done. */
    void start() {
        if (busThread == null) {
            logThread = threads.newSingleThreadExecutor(this, name("log", options));
            busThread = threads.newSingleThreadExecutor(this, name("bus", options));
            busThread.execute(this::run);
        }
    }

    private void run() {
        try (fieldbus) {
            while (running && !Thread.currentThread().isInterrupted()) {
                for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                    task.run();
                }
                fieldbus.step();
            }
        }
    }

    /** Runs a short task on the bus thread, between two steps. */
    void execute(Runnable task) {
        tasks.add(task);
    }

    /** The options of the endpoint that opened the bus. */
    Options options() {
        return options;
    }

    Fieldbus fieldbus() {
        return fieldbus;
    }

    Executor logThread() {
        return line -> Objects.requireNonNull(logThread).execute(line);
    }

    void close() {
        running = false;
        threads.shutdownGraceful(busThread, CLOSING_MILLIS);
        threads.shutdownGraceful(logThread, CLOSING_MILLIS);
    }
}
