package io.github.singledp.cli.page;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LivePageTest {
    private final LivePage page = LivePage.bind("127.0.0.1", 0);

    @BeforeEach
    void serve() {
        ProcessImage image = ProcessImage.offline(5, "ssc", Instant.EPOCH, "no reply");
        page.serve(() -> List.of(
                new ControllerStatus("a\"b\\c", 5, "ssc", image, null, Duration.ofMillis(20), 1, 2, 3, 4, 5, 6, 7)));
    }

    @AfterEach
    void stop() {
        page.close();
    }

    private String request(String line, String host) throws IOException {
        URI url = URI.create(page.url());
        try (Socket socket = new Socket(url.getHost(), url.getPort())) {
            socket.getOutputStream()
                    .write((line + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n").getBytes(StandardCharsets.UTF_8));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /                       | localhost      | 200 | <title>singledp
            GET /uplot.js               | 127.0.0.1:8080 | 200 | uPlot
            GET /status.json            | localhost      | 200 | "reason":"no reply"
            GET /metrics                | localhost      | 200 | singledp_eeprom_writes_total{port="a\\"b\\\\c",address="5",model="ssc"} 7
            GET /metrics                | localhost      | 200 | model="ssc"} 0.02
            GET /ready                  | localhost      | 503 | offline
            GET /singledp-version.txt   | localhost      | 404 | Not found
            POST /status.json           | localhost      | 405 | read-only
            GET /status.json            | other.example  | 403 | localhost only
            """)
    void answers(String line, String host, int status, String content) throws IOException {
        assertThat(request(line, host)).startsWith("HTTP/1.1 " + status).contains(content);
    }
}
