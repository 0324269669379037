// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.time.InstantSource;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs batches in the order of their arrival, one command at a time, and gives each command exactly one result. */
public final class CommandQueue {
    private static final Logger LOG = LoggerFactory.getLogger(CommandQueue.class);

    /** Carries out a command, and gives its value, if it has one. It may throw a {@link Refusal}. */
    public interface Runner {
        CompletableFuture<?> run(RunningCommand running);
    }

    private final int capacity;
    private final InstantSource wallClock;
    private final Queue<Batch> batches = new ConcurrentLinkedQueue<>();
    private final AtomicInteger size = new AtomicInteger();
    private boolean closed;
    private @Nullable RunningCommand active;

    public CommandQueue(int capacity, InstantSource wallClock) {
        this.capacity = capacity;
        this.wallClock = wallClock;
    }

    /** Any thread may call it. */
    public void submit(Batch batch, @Nullable String offlineReason) {
        Refusal refusal = offlineReason != null ? offline(offlineReason) : admit(batch);
        if (refusal != null) {
            batch.refuseRest(refusal);
        }
    }

    private synchronized @Nullable Refusal admit(Batch batch) {
        if (closed) {
            return stopped();
        }
        if (size.get() >= capacity) {
            return new Refusal(
                    Reason.BUSY, capacity + " messages are waiting already; send more slowly, or raise queueSize");
        }
        size.incrementAndGet();
        batches.add(batch);
        return null;
    }

    public boolean isEmpty() {
        return size.get() == 0;
    }

    public boolean isRunning() {
        return active != null;
    }

    /** Starts commands until one has to wait for the controller. */
    public void run(Runner runner) {
        while (active == null && !isEmpty()) {
            Batch batch = batches.peek();
            if (batch == null) {
                return;
            }
            ParsedCommand command = batch.isCancelled() ? null : batch.next();
            if (command == null) {
                remove(batch, stopped());
            } else {
                start(new RunningCommand(command, wallClock), runner);
            }
        }
    }

    /** Like {@link #run}, for a controller that is offline for this reason. */
    public void runSwitchOffs(Runner runner, String reason) {
        run(running -> {
            if (!running.command.operation().switchesOff()) {
                throw offline(reason);
            }
            return runner.run(running);
        });
    }

    private void start(RunningCommand running, Runner runner) {
        active = running;
        Futures.whenDone(
                Futures.attempt(() -> {
                    running.refuseIfExpired();
                    return runner.run(running);
                }),
                value -> finish(running, running.command.confirmed(value)),
                refusal -> finish(running, running.failed(refusal)));
    }

    private void finish(RunningCommand running, CommandResult result) {
        if (!running.equals(active)) {
            LOG.debug("Ignoring a result after the loss of the controller: {}", result);
            return;
        }
        active = null;
        running.end();
        Batch batch = batches.element();
        batch.record(result);
        if (batch.next() == null) {
            remove(batch, stopped());
        }
    }

    /** Completes the cancelled batches that are not under way. */
    public void sweep() {
        removeWaiting(Batch::isCancelled, CommandQueue::stopped);
    }

    /** Gives every command its result, since the controller cannot be reached. */
    public void failAll(String reason) {
        interrupt(reason);
        removeWaiting(batch -> true, () -> offline(reason));
    }

    public void failAllButSwitchOffs(String reason) {
        if (active != null && !active.command.operation().switchesOff()) {
            interrupt(reason);
        }
        removeWaiting(batch -> !batch.switchesOff(), () -> offline(reason));
    }

    /** Gives the running command its result, since what it waits for is gone. */
    public void interrupt(String reason) {
        RunningCommand interrupted = active;
        if (interrupted != null) {
            finish(
                    interrupted,
                    interrupted.command.failed(
                            interrupted.isCommitted()
                                    ? new Refusal(Reason.TIMEOUT, "sent but not confirmed, so read it back; " + reason)
                                    : offline(reason)));
        }
    }

    private void removeWaiting(Predicate<Batch> condition, Supplier<Refusal> refusal) {
        batches.stream()
                .skip(active == null ? 0 : 1)
                .filter(condition)
                .toList()
                .forEach(batch -> remove(batch, refusal.get()));
    }

    public void close() {
        synchronized (this) {
            closed = true;
        }
        failAll("its last endpoint was stopped");
    }

    private void remove(Batch batch, Refusal forTheRest) {
        batches.remove(batch);
        size.decrementAndGet();
        batch.refuseRest(forTheRest);
    }

    private static Refusal stopped() {
        return new Refusal(Reason.OFFLINE, "not run, because the endpoint was stopped");
    }

    private static Refusal offline(String reason) {
        return new Refusal(Reason.OFFLINE, "the controller is offline: " + reason);
    }
}
