// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.internal.BackgroundLog;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import java.io.IOException;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A port that is kept open, and the stations on it. One thread calls {@link #step} in a loop and then {@link #close};
 * other threads reach it through {@link #execute}.
 */
public abstract sealed class Bus implements AutoCloseable permits Master, Monitor {
    /** The longest that an idle step blocks, and the period of ticks. */
    static final long SLICE = Duration.ofMillis(20).toNanos();

    private static final Logger LOG = LoggerFactory.getLogger(Bus.class);
    private static final long REOPEN_INTERVAL = Duration.ofMillis(250).toNanos();

    final BusSettings settings;
    final Ticker ticker;
    private final Port port;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private @Nullable Line line;
    private long nextOpening;
    private long nextTick;

    Bus(Port port, BusSettings settings, Ticker ticker) {
        this.port = port;
        this.settings = settings;
        this.ticker = ticker;
    }

    /** Runs a short task on the bus's thread, between two telegrams. */
    public final void execute(Runnable task) {
        tasks.add(task);
    }

    /**
     * Does one small piece of work: at most one request with its reply. An {@link Error} takes every station offline
     * before it is passed on, and the next step starts over.
     */
    public final void step() {
        try {
            for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                task.run();
            }
            if (line != null) {
                work();
            } else if (ticker.nanos() >= nextOpening) {
                line = port.open();
                opened(line);
            } else {
                ticker.sleepUntil(Math.min(nextOpening, ticker.nanos() + SLICE));
            }
            long now = ticker.nanos();
            if (now >= nextTick) {
                nextTick = now + SLICE;
                tick(now);
            }
        } catch (IOException e) {
            fail(new Fault(Fault.Kind.PORT, String.valueOf(e.getMessage())), REOPEN_INTERVAL);
        } catch (RuntimeException e) {
            // Starting over from the controllers' own state is safer than going on from an unknown one.
            BackgroundLog.SHARED.execute(() -> LOG.error("The bus starts over after an internal error", e));
            failInternally(e);
        } catch (Error e) {
            // Whether the caller goes on or not, no station may seem to be online.
            failInternally(e);
            throw e;
        }
    }

    private void failInternally(Throwable cause) {
        fail(
                new Fault(Fault.Kind.INTERNAL, "internal error (" + cause + "); please report it with the log"),
                4 * REOPEN_INTERVAL);
    }

    private void fail(Fault fault, long pause) {
        close();
        nextOpening = ticker.nanos() + pause;
        loseAll(fault, ticker.nanos());
    }

    /** Closes the port. The next step would open it again. */
    @Override
    public final void close() {
        if (line != null) {
            line.close();
            line = null;
            closed();
        }
    }

    /** Stops serving the station. The future completes after its last telegram. Any thread may call it. */
    public abstract CompletableFuture<Void> detach(int address);

    /** The time between the last two cycles. Any thread may call it. */
    public abstract Duration cycleTime();

    abstract void opened(Line opened);

    abstract void closed();

    abstract void work() throws IOException;

    abstract void tick(long now);

    abstract void loseAll(Fault fault, long now);
}
