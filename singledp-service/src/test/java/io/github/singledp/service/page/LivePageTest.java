// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Outbox;
import io.github.singledp.service.Patience;
import io.github.singledp.service.journal.Journal;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LivePageTest {
    private final WebServer page = WebServer.bind("127.0.0.1", 0, List.of("Moulds.example"), null, Patience.LIMIT);
    private LivePage live;

    private final Journal journal = new Journal("", 1000);

    private LivePage pageOf(List<ControllerStatus> controllers, List<Destination> destinations) {
        record Fixed(List<ControllerStatus> controllers, List<Destination> destinations) implements Shown {}
        return new LivePage(new Fixed(controllers, destinations), journal, new Onsets());
    }

    @BeforeEach
    void serve() {
        ProcessImage image = ProcessImage.offline(5, "ssc", Instant.EPOCH, "no reply");

        live = pageOf(
                List.of(
                        new ControllerStatus(
                                "a\"b\\c", 5, "ssc", image, null, Duration.ofMillis(20), 1, 2, 3, 4, 5, 6, 7),
                        new ControllerStatus(
                                "sim", 6, "sbc", null, null, Duration.ZERO, 0, 0, 0, 0, 0, 0, 0, "Mould \"7\"")),
                List.of(new Destination("mqtt", Destination.State.FAILING, "away", new Outbox.Counts(3, 1, 1))));
        page.serve("/", live);
    }

    @AfterEach
    void stop() {
        page.close();
        live.close();
        journal.close();
    }

    private String request(String line, String host) throws IOException {
        URI url = URI.create(page.url());
        try (Socket socket = new Socket(url.getHost(), url.getPort())) {
            socket.getOutputStream()
                    .write((line + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void withoutAControllerItIsNotReady() throws IOException {
        try (WebServer idle = WebServer.bind("127.0.0.1", 0, List.of(), null, Patience.LIMIT);
                LivePage empty = pageOf(List.of(), List.of())) {
            idle.serve("/", empty);
            HttpURLConnection ready =
                    (HttpURLConnection) URI.create(idle.url() + "ready").toURL().openConnection();
            assertThat(ready.getResponseCode()).isEqualTo(503);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /                       | localhost      | 200 | <title>singledp
            GET /uplot.js               | 127.0.0.1:8080 | 200 | uPlot
            GET /status.json            | localhost      | 200 | "reason":"no reply"
            GET /metrics                | localhost      | 200 | singledp_eeprom_writes_total{port="a\\"b\\\\c",address="5",model="ssc"} 7
            GET /metrics                | localhost      | 200 | model="ssc"} 0.02
            GET /metrics                | localhost      | 200 | singledp_online{port="sim",address="6",model="sbc",name="Mould \\"7\\""} 0
            GET /status.json            | moulds.EXAMPLE:8443 | 200 | "name":"Mould
            GET /status.json            | moulds.example.org  | 403 | --http-allow-host
            GET /history.json?controller=sim%206%20sbc | localhost | 200 | "zones":[]
            GET /history.json           | localhost      | 400 | Name the controller
            GET /metrics                | localhost      | 200 | singledp_outbox_waiting{destination="mqtt"} 3
            GET /status.json            | localhost      | 200 | "destinations":[{"name":"mqtt","state":"failing","reason":"away","waiting":3,"lost":2}]
            GET /ready                  | localhost      | 503 | offline
            GET /singledp-version.txt   | localhost      | 404 | Not found
            POST /status.json           | localhost      | 405 | read-only
            GET /status.json            | other.example  | 403 | localhost only
            """)
    void answers(String line, String host, int status, String content) throws IOException {
        assertThat(request(line, host)).startsWith("HTTP/1.1 " + status).contains(content);
    }

    @ParameterizedTest
    @ValueSource(strings = {"GET / HT", "POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n"})
    void aClientThatStallsIsDropped(String beginning) throws IOException {
        try (WebServer impatient = WebServer.bind("127.0.0.1", 0, List.of(), null, Duration.ofMillis(200));
                Socket socket = new Socket(
                        InetAddress.getLoopbackAddress(),
                        URI.create(impatient.url()).getPort())) {
            impatient.serve("/", live);
            socket.setSoTimeout((int) Patience.LIMIT.toMillis());
            socket.getOutputStream().write(beginning.getBytes(StandardCharsets.UTF_8));
            Throwable end = catchThrowable(() -> socket.getInputStream().readAllBytes());
            assertThat(end instanceof SocketTimeoutException)
                    .as("still connected")
                    .isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'', anything.example, true",
        "moulds.example, anything.example, false",
        "moulds.example, 192.0.2.7:8080, true",
        "moulds.example:443, moulds.example., true"
    })
    void onANetworkTheNamesNarrowWhatIsAnswered(String allowed, String host, boolean admitted) {
        assertThat(new AllowedHosts(allowed.isEmpty() ? List.of() : List.of(allowed)).admits(host, false))
                .isEqualTo(admitted);
    }

    @Test
    void aUrlIsNoHostName() {
        assertThatThrownBy(() -> new AllowedHosts(List.of("https://moulds.example/")))
                .hasMessageContaining("takes a host name");
    }
}
