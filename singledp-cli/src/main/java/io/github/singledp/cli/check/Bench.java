// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.StationStatistics;
import io.github.singledp.internal.tools.Probe;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A master for one station, run on the caller's thread. Closing it releases the station. */
final class Bench implements AutoCloseable {
    private final Master master;
    private final Ticker ticker;
    private final int address;
    private final StationStatistics statistics;
    private boolean attached = true;

    Bench(Port port, Ticker ticker, Probe probe, Device device) {
        this.master = new Master(port, probe.bus(), ticker);
        this.ticker = ticker;
        this.address = probe.station().address();
        this.statistics = master.attach(probe.station(), device);
    }

    StationStatistics statistics() {
        return statistics;
    }

    /** Returns whether the condition came true in time. */
    boolean runUntil(BooleanSupplier condition, Duration limit) {
        long deadline = ticker.nanos() + limit.toNanos();
        while (!condition.getAsBoolean() && ticker.nanos() < deadline) {
            master.step();
        }
        return condition.getAsBoolean();
    }

    /** For work that the master itself limits in time. */
    <T> T await(CompletableFuture<T> work) {
        while (!work.isDone()) {
            master.step();
        }
        return work.join();
    }

    /** Ends without another telegram, so that the station stays in data exchange. */
    void abandon() {
        attached = false;
    }

    @Override
    public void close() {
        try (master) {
            if (attached) {
                attached = false;
                await(master.detach(address));
            }
        }
    }
}
