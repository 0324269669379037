// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Follows another master's data exchange. It never sends. */
public final class Monitor extends Bus {
    private static final Duration USUAL_PATIENCE = Duration.ofSeconds(2);

    /** Hears the exchanges of one station. */
    public interface Listener extends StationObserver {
        /** The inputs describe the station from before these outputs. */
        void overheard(Bytes outputs, Bytes inputs, long now);
    }

    private static final class Watch {
        final Listener listener;
        final StationStatistics statistics = new StationStatistics();
        long heardAt;

        Watch(Listener listener) {
            this.listener = listener;
        }
    }

    private final Map<Integer, Watch> watches = new HashMap<>();
    private final long patience;
    private @Nullable Eavesdropper eavesdropper;
    private volatile long lastCycleNanos;

    /** A station counts as lost after the settings' watchdog without an exchange, or after 2 s if there is none. */
    public Monitor(Port port, BusSettings settings, Ticker ticker) {
        super(port, settings, ticker);
        Duration watchdog = settings.watchdog();
        this.patience = (watchdog == null || watchdog.isZero() ? USUAL_PATIENCE : watchdog).toNanos();
    }

    /** Starts to follow a station. Any thread may call it. */
    public StationStatistics attach(int address, Listener listener) {
        Watch watch = new Watch(listener);
        execute(() -> {
            watch.heardAt = ticker.nanos();
            watches.put(address, watch);
        });
        return watch.statistics;
    }

    @Override
    public CompletableFuture<Void> detach(int address) {
        return CompletableFuture.runAsync(() -> watches.remove(address), this::execute);
    }

    @Override
    public Duration cycleTime() {
        return Duration.ofNanos(lastCycleNanos);
    }

    @Override
    void opened(Line opened) {
        eavesdropper = new Eavesdropper(new Receiver(opened, ticker, settings.replyTimeout()));
        watches.values().forEach(watch -> watch.heardAt = ticker.nanos());
    }

    @Override
    void closed() {
        eavesdropper = null;
    }

    @Override
    void work() throws IOException {
        Eavesdropper.Overheard exchange = requireNonNull(eavesdropper).next(ticker.nanos() + SLICE);
        Watch watch = exchange == null ? null : watches.get(exchange.slave());
        if (exchange != null && watch != null) {
            long now = ticker.nanos();
            lastCycleNanos = now - watch.heardAt;
            watch.heardAt = now;
            watch.statistics.exchanges.incrementAndGet();
            watch.listener.overheard(exchange.outputs(), exchange.inputs(), now);
        }
    }

    @Override
    void tick(long now) {
        watches.forEach((address, watch) -> {
            if (eavesdropper != null && now - watch.heardAt > patience) {
                watch.listener.lost(eavesdropper.explain(address, now - patience, settings.baudRate()), now);
            }
            watch.listener.tick(now);
        });
    }

    @Override
    void loseAll(Fault fault, long now) {
        watches.values().forEach(watch -> watch.listener.lost(fault, now));
    }
}
