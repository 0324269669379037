// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.wiring.Fieldbus;
import io.github.singledp.internal.wiring.Wiring;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.locks.LockSupport;
import org.apache.camel.spi.ExecutorServiceManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One fieldbus, running on a thread of its own that never runs route code. */
final class SharedBus {
    private static final Logger LOG = LoggerFactory.getLogger(SharedBus.class);
    private static final long CLOSING_MILLIS = 5000;
    private static final long TICK_AFTER_FAILURE = Duration.ofMillis(20).toNanos();

    private final Terms opener;
    private final Fieldbus fieldbus;
    private final ExecutorServiceManager threads;
    private final BusLog log;
    private final ExecutorService thread;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    /** The controllers on the bus, each with the future of its release. */
    private final Map<Fieldbus.Attachment, CompletableFuture<Void>> attachments = new ConcurrentHashMap<>();

    private volatile boolean running = true;
    private volatile boolean failed;

    /** Nothing touches the port before {@link #start}. */
    SharedBus(Terms opener, Fieldbus fieldbus, ExecutorServiceManager threads) {
        this.opener = opener;
        this.fieldbus = fieldbus;
        this.threads = threads;
        this.log = new BusLog(opener.wiring(), threads);
        this.thread = threads.newSingleThreadExecutor(this, opener.wiring().threadName("bus"));
    }

    void start() {
        thread.execute(this::run);
    }

    private void run() {
        try (fieldbus) {
            while (running) {
                if (Thread.interrupted()) {
                    throw new InterruptedException("the bus thread was interrupted");
                }
                runTasks();
                fieldbus.step();
            }
        } catch (Throwable fatal) {
            failed = true;
            log.execute(
                    () -> LOG.error("The bus on {} has stopped", opener.wiring().port(), fatal));
            stayOffline(new Fault(
                    Fault.Kind.INTERNAL,
                    "the bus has stopped after " + fatal + "; restart the program, and report it with the log"));
        }
    }

    private void runTasks() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    /** After an Error no state can be trusted with a telegram, but routes must hear of it and commands must end. */
    private void stayOffline(Fault fault) {
        while (running && !Thread.currentThread().isInterrupted()) {
            long now = Ticker.system().nanos();
            despiteErrors(this::runTasks);
            attachments.forEach((attachment, released) -> {
                despiteErrors(() -> attachment.controller().publisher().offline(fault.message(), now));
                despiteErrors(() -> attachment.observer().lost(fault, now));
                despiteErrors(() -> attachment.observer().tick(now));
                released.complete(null);
            });
            LockSupport.parkNanos(TICK_AFTER_FAILURE);
        }
    }

    private void despiteErrors(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error again) {
            log.execute(() -> LOG.debug("A further error on the stopped bus", again));
        }
    }

    Fieldbus.Attachment attach(Wiring wiring, Knowledge knowledge, StateLog stateLog) throws IOException {
        Fieldbus.Attachment attachment = fieldbus.attach(wiring, knowledge, stateLog);
        attachments.put(attachment, new CompletableFuture<>());
        return attachment;
    }

    /** The future completes after the controller's last telegram, also if the bus fails meanwhile. */
    CompletableFuture<?> detach(Fieldbus.Attachment attachment) {
        return CompletableFuture.anyOf(attachment.detach(), attachments.get(attachment));
    }

    /** Forgets a detached controller. */
    void remove(Fieldbus.Attachment attachment) {
        attachments.remove(attachment);
    }

    boolean isEmpty() {
        return attachments.isEmpty();
    }

    /** Whether an Error has ended the exchange of telegrams for good. */
    boolean hasFailed() {
        return failed;
    }

    /** Runs a short task on the bus thread, between two steps. */
    void execute(Runnable task) {
        tasks.add(task);
    }

    /** Those of the endpoint that opened the bus. */
    Terms opener() {
        return opener;
    }

    Executor log() {
        return log;
    }

    /** Returns once the port is closed. */
    void close() {
        running = false;
        threads.shutdownGraceful(thread, CLOSING_MILLIS);
        log.close();
    }
}
