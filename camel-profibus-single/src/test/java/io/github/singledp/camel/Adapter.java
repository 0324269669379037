// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.simulator.SimulatedBus;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One gateway's way to a simulated bus, in which a test can hold up or break every write. */
final class Adapter implements Simulation {
    interface Interference {
        void beforeWrite() throws IOException;
    }

    final AtomicInteger openings = new AtomicInteger();
    volatile Interference interference = () -> {};

    private final SimulatedBus bus;

    Adapter(SimulatedBus bus) {
        this.bus = bus;
    }

    @Override
    public void provide(int address, String model, int zones) {
        bus.provide(address, model, zones);
    }

    @Override
    public Line open() throws IOException {
        openings.incrementAndGet();
        Line line = bus.open();
        return new Line() {
            @Override
            public void write(Bytes bytes) throws IOException {
                interference.beforeWrite();
                line.write(bytes);
            }

            @Override
            public @Nullable Received read(long deadline) throws IOException {
                return line.read(deadline);
            }

            @Override
            public void close() {
                line.close();
            }
        };
    }
}
