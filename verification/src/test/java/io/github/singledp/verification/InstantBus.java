// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Simulation;
import io.github.singledp.simulator.SimulatedBus;
import java.io.IOException;

/** A simulation whose replies take no real time. */
final class InstantBus implements Simulation {
    private final VirtualTicker wireTime = new VirtualTicker();
    final SimulatedBus controllers = new SimulatedBus(new BaudRate(12_000_000), wireTime);

    @Override
    public void provide(int address, String model, int zones) {
        controllers.provide(address, model, zones);
    }

    @Override
    public Line open() throws IOException {
        Line line = controllers.open();
        return new Line() {
            private Received reply;

            @Override
            public void write(Bytes bytes) throws IOException {
                line.write(bytes);
                reply = line.read(wireTime.nanos() + 1_000_000);
            }

            @Override
            public Received read(long deadline) {
                Received taken = reply;
                reply = null;
                Ticker.system().sleepUntil(taken == null ? deadline : 0);
                return taken == null
                        ? null
                        : new Received(taken.bytes(), Ticker.system().nanos());
            }

            @Override
            public void close() {
                line.close();
            }
        };
    }
}
