// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static io.github.singledp.cli.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What commands do when they are asked to stop. {@link SignalTest} has the signals that ask. */
class StopTest {
    private final SerialServer server = new SerialServer();
    private final String station = " --address 5 --model ssc --port " + server.port();

    StopTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        server.close();
    }

    private Invocation stopOnceItSends(String arguments) {
        Invocation command = new Invocation(arguments);
        await().until(() -> server.bus.requests() > 0);
        return command.stop();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read on          | ''
            backup           | ''
            release          | ''
            watch            | ''
            write setpoint1 9 | interrupted before the controller had confirmed
            action autotune  | interrupted before the controller had confirmed
            check --yes      | The controller is put back first
            """)
    void itEndsTheWaitForASilentStation(String command, String message) {
        Invocation stopped = stopOnceItSends(command + " --wait 3600 -o replyTimeout=50ms" + station);

        assertThat(stopped.status()).isEqualTo(1);
        assertThat(stopped.errSoFar()).contains(message);
        assertThat(stopped.errSoFar().contains("singledp: ")).isEqualTo(!message.isEmpty());
    }

    @Test
    void itEndsAScanAtOnceAndTriesNoOtherBaudRate() {
        Invocation scan = stopOnceItSends("scan --try-baud-rates --reply-timeout 3600000 --port " + server.port());

        assertThat(scan.fails()).contains("interrupted");
        assertThat(server.bus.requests()).isEqualTo(1);
    }

    @Test
    void watchReleasesTheController() {
        SimulatedController unit = server.bus.add(5, "ssc", 1);
        Invocation watch = new Invocation("watch --json" + station);
        await().until(() -> watch.outSoFar().contains("good"));

        watch.stop().status();

        assertThat(unit.isOwned()).isFalse();
    }
}
