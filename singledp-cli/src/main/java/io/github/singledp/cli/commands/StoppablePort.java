// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import io.github.singledp.service.stop.StopRequest;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A port whose reads fail once a stop is requested. It is for work that leaves nothing to put back. */
record StoppablePort(String name, Port port, Ticker ticker, StopRequest stop) implements Port {
    private static final long LONGEST_READ = Duration.ofMillis(100).toNanos();

    @Override
    public Line open() throws IOException {
        Line line = port.open();
        return new Line() {
            @Override
            public void write(Bytes bytes) throws IOException {
                line.write(bytes);
            }

            @Override
            public void expectReplyAt(long time) {
                line.expectReplyAt(time);
            }

            @Override
            public @Nullable Received read(long deadline) throws IOException {
                while (!stop.isRequested()) {
                    long until = Math.min(deadline, ticker.nanos() + LONGEST_READ);
                    Received received = line.read(until);
                    if (received != null || until == deadline) {
                        return received;
                    }
                }
                throw new IOException("interrupted while reading " + name);
            }

            @Override
            public void close() {
                line.close();
            }
        };
    }
}
