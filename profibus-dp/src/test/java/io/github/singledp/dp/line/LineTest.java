// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ResourceLock(Pty.LOCK)
class LineTest {
    private static final Bytes EVERY_BYTE = Bytes.of(IntStream.range(0, 256).toArray());

    private static Port port(String name) {
        return Port.of(name, new BaudRate(187_500), false, Executors.defaultThreadFactory());
    }

    private static long deadline() {
        return Ticker.system().nanos() + Pty.PATIENCE.toNanos();
    }

    private static Bytes read(Line line, int count) throws IOException {
        Bytes all = Bytes.EMPTY;
        while (all.length() < count) {
            all = all.concat(line.read(deadline()).bytes());
        }
        return all;
    }

    @Test
    void aSerialPortCarriesEveryByteBothWaysAndCanBeReopened() throws IOException {
        try (Pty pty = new Pty()) {
            for (int opening = 0; opening < 2; opening++) {
                try (Line line = port(pty.path()).open()) {
                    assertThat(line.read(0)).isNull();
                    line.write(EVERY_BYTE);
                    Bytes arrived = Bytes.EMPTY;
                    while (arrived.length() < EVERY_BYTE.length()) {
                        arrived = arrived.concat(pty.read(Pty.PATIENCE));
                    }
                    assertThat(arrived).isEqualTo(EVERY_BYTE);
                    pty.write(EVERY_BYTE);
                    assertThat(read(line, EVERY_BYTE.length())).isEqualTo(EVERY_BYTE);
                }
            }
        }
    }

    @Test
    void anUnpluggedPortFails() throws IOException {
        Pty pty = new Pty();
        try (Line line = port(pty.path()).open()) {
            pty.close();
            assertThatThrownBy(() -> line.read(deadline())).hasMessageContaining("has gone");
            assertThatThrownBy(() -> line.write(EVERY_BYTE)).hasMessageContaining("has gone");
        }
    }

    @Test
    void aMissingPathNeverOpensItsNamesakeUnderDev(@TempDir Path folder) {
        assertThatThrownBy(() -> port(folder.resolve("null").toString()).open()).hasMessageContaining("does not exist");
    }

    @Test
    void aPortInUseIsRefused() throws IOException {
        try (Pty pty = new Pty();
                Line ignored = port(pty.path()).open()) {
            assertThatThrownBy(() -> port(pty.path()).open()).hasMessageContaining("another program has it open");
        }
    }

    @Test
    void aPlainFileIsNoPortAndStaysAsItWas(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("notes"), "text");
        assertThatThrownBy(() -> port(file.toString()).open()).hasMessageContaining("not a serial port");
        assertThat(file).hasContent("text");
    }

    @Test
    void aSerialServerCarriesBytesAndReportsItsClosing() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            try (Line line = port("tcp://127.0.0.1:" + server.getLocalPort()).open()) {
                try (Socket far = server.accept()) {
                    line.write(EVERY_BYTE);
                    far.getOutputStream().write(far.getInputStream().readNBytes(EVERY_BYTE.length()));
                    assertThat(read(line, EVERY_BYTE.length())).isEqualTo(EVERY_BYTE);
                    assertThat(line.read(0)).isNull();
                }
                assertThatThrownBy(() -> line.read(deadline())).hasMessageContaining("closed the connection");
            }
        }
    }

    @Test
    void aSerialServerThatIsAwayIsNamed() throws IOException {
        // Bound, so that no other test gets the port, but not listening.
        try (Socket away = new Socket()) {
            away.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            assertThatThrownBy(port("tcp://127.0.0.1:" + away.getLocalPort())::open)
                    .hasMessageContaining("cannot connect to the serial server");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"tcp://", "tcp://host", "tcp://host:0", "tcp://host:70000", "tcp://a b:1", "tcp://host:1/x"})
    void aMalformedServerAddressIsRefusedAtOnce(String name) {
        assertThatThrownBy(() -> port(name)).hasMessageContaining("tcp://host:port");
    }
}
