// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Lends one open line to one master after the other. A port that is closed may not open again to clean up. */
final class KeptOpen implements Port, AutoCloseable {
    private final Port port;
    private @Nullable Line kept;

    KeptOpen(Port port) {
        this.port = port;
    }

    @Override
    public Line open() throws IOException {
        Line line = kept != null ? kept : port.open();
        kept = line;
        return new Line() {
            @Override
            public void write(Bytes bytes) throws IOException {
                try {
                    line.write(bytes);
                } catch (IOException e) {
                    KeptOpen.this.close();
                    throw e;
                }
            }

            @Override
            public @Nullable Received read(long deadline) throws IOException {
                try {
                    return line.read(deadline);
                } catch (IOException e) {
                    KeptOpen.this.close();
                    throw e;
                }
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void close() {
        if (kept != null) {
            kept.close();
            kept = null;
        }
    }
}
