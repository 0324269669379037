// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.VirtualTicker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The ticker moves only when a test says so, so a read with a deadline ahead waits until bytes come. */
class TcpLineTest {
    private static final Bytes REQUEST = Bytes.of(1);
    private static final Bytes REPLY = Bytes.of(2);
    private static final long SILENCE = TcpLine.LONGEST_SILENCE.toNanos();

    private final VirtualTicker ticker = new VirtualTicker();
    private ServerSocket server;
    private Line line;
    private Socket first;

    @BeforeEach
    void connect() throws IOException {
        server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
        line = TcpLine.port("tcp://127.0.0.1:" + server.getLocalPort(), ticker).open();
        first = server.accept();
    }

    @AfterEach
    void disconnect() throws IOException {
        line.close();
        first.close();
        server.close();
    }

    private void pass(long nanos) {
        ticker.sleepUntil(ticker.nanos() + nanos);
    }

    private void assertHears(Socket far) throws IOException {
        far.getOutputStream().write(REPLY.toArray());
        assertThat(line.read(ticker.nanos() + 1).bytes()).isEqualTo(REPLY);
    }

    @Test
    void aMasterConnectsAnewAfterLongSilence() throws IOException {
        line.write(REQUEST);
        pass(SILENCE - 1);
        line.write(REQUEST);
        assertThat(first.getInputStream().readNBytes(2)).containsExactly(1, 1);
        pass(1);
        line.write(REQUEST);
        try (Socket second = server.accept()) {
            assertThat(second.getInputStream().read()).isEqualTo(1);
            assertHears(second);
        }
    }

    @Test
    void aLongCycleIsNoSilence() throws IOException {
        for (int cycle = 0; cycle < 3; cycle++) {
            line.write(REQUEST);
            assertThat(first.getInputStream().read()).isEqualTo(1);
            assertHears(first);
            pass(3 * SILENCE);
            assertThat(line.read(0)).isNull();
        }
    }

    @Test
    void aListenerConnectsAnewAfterLongSilence() throws IOException {
        for (int heard = 0; heard < 2; heard++) {
            pass(SILENCE - 1);
            assertThat(line.read(0)).isNull();
            assertHears(first);
        }
        pass(SILENCE);
        assertThat(line.read(0)).isNull();
        assertThat(first.getInputStream().read()).isEqualTo(-1);
        try (Socket second = server.accept()) {
            assertHears(second);
        }
    }

    @Test
    void aServerThatStopsReadingDoesNotBlockTheWriter() {
        Bytes much = Bytes.copyOf(new byte[65_536]);
        assertThatThrownBy(() -> {
                    for (int count = 0; count < 10_000; count++) {
                        line.write(much);
                    }
                })
                .hasMessageContaining("takes no more bytes");
    }

    @Test
    void aTelnetServerIsNamed() throws IOException {
        first.getOutputStream().write(Bytes.hex("ff fb 03").toArray());
        assertThatThrownBy(() -> line.read(1)).hasMessageContainingAll("Telnet or RFC 2217", "raw TCP mode");
    }
}
