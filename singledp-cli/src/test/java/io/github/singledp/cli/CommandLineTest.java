package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.dp.Bytes;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class CommandLineTest {
    private SerialServer server;
    private SimulatedController r4000;
    private String station;

    @BeforeEach
    void serve() throws IOException {
        server = new SerialServer();
        r4000 = server.bus.add(9, "r4000", 2);
        station = " --port " + server.port() + " --address 9 --model r4000";
    }

    @AfterEach
    void stop() throws IOException {
        server.close();
    }

    private static JsonNode json(String arguments) throws IOException {
        return new ObjectMapper().readTree(new Invocation(arguments + " --json").succeeds());
    }

    @Test
    void version() {
        assertThat(new Invocation("--version").succeeds()).matches("singledp \\d+\\.\\d+\\.\\d+\\s+");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            frobnicate                                                   | see singledp --help
            read on --port sim --model ssc                               | --address
            parameters r9000                                             | use one of [r2400, r2500, r4000, sbc, sbc-t, ssc]
            gsd absent.gsd                                               | does not exist
            run absent.yaml                                              | does not exist
            scan --port sim --baud-rate 115200                           | no PROFIBUS baud rate
            trace --port /absent/tty                                     | does not exist
            read on --port /absent/tty --address 5 --model ssc           | offline: the controller is offline: the port /absent/tty
            read xpHeatng --port sim --address 5 --model ssc             | did you mean 'xpHeating'
            write setpoint1 999 --port sim --address 5 --model ssc       | out-of-range
            write setpoint1 80,5 --port sim --address 5 --model ssc      | such as 80.5
            backup --port sim --address 5 --model r4000                  | needs --zones
            watch --port sim --address 5 --model ssc -o colour=red       | colour
            """)
    void aFailureEndsWithOneClearLine(String arguments, String message) {
        assertThat(new Invocation(arguments).fails()).startsWith("singledp: ").contains(message);
    }

    @Test
    void parametersAndGsd(@TempDir Path folder) throws IOException {
        assertThat(json("parameters SSC"))
                .hasSize(77)
                .anyMatch(entry ->
                        entry.toString().startsWith("{\"name\":\"xpHeating\",\"code\":\"0x40\",\"writable\":true"));
        Path gsd = Files.writeString(
                folder.resolve("a.gsd"),
                "#Profibus_DP\nIdent_Number=0x7A49\nUser_Prm_Data=0,0x5A\nModule=\"m\" 0x22,0x1F,0x10\nEndModule");
        assertThat(json("gsd " + gsd).toString())
                .contains(
                        "\"identNumber\":31305",
                        "\"userPrmData\":\"00 5a\"",
                        "{\"name\":\"m\",\"config\":\"22 1f 10\",\"inputBytes\":17,\"outputBytes\":3");
        assertThat(new Invocation("gsd " + gsd).succeeds()).contains("0x7A49", "22 1f 10");
    }

    @Test
    void writesAndReads() throws IOException {
        assertThat(json("write alarm1Value -5.5 --zone 2" + station).get("ok").asBoolean())
                .isTrue();
        assertThat(new Invocation("write on false --zone 2" + station).succeeds())
                .contains("on = false");
        assertThat(new Invocation("read 0x38 on --zone 2" + station).succeeds().lines())
                .containsExactly("alarm1Value = -5.5", "on = false");
        assertThat(r4000.isOwned()).isFalse();
    }

    @Test
    void watchReportsALostServerAndReconnects() throws IOException {
        Invocation watch = new Invocation("watch --zones 2 --json --count 3 -o deadband=1000" + station);
        await().until(() -> watch.outSoFar().contains("good"));
        server.client().close();
        assertThat(watch.succeeds().lines())
                .satisfiesExactly(
                        first -> assertThat(first).contains("good"),
                        second -> assertThat(second).contains("offline", "serial server"),
                        third -> assertThat(third).contains("good"));
        assertThat(new Invocation("watch --zones 2 --count 1" + station).succeeds())
                .containsPattern("9 +r4000 +2 +[\\d.]+ +215.0 +- +on +none");
    }

    @Test
    void scanNamesTheModelsThatFitAndAUri() throws IOException {
        JsonNode found = json("scan --reply-timeout 5 --port " + server.port());
        assertThat(found).hasSize(1);
        assertThat(found.get(0).get("identNumber").asInt()).isEqualTo(r4000.identNumber());
        assertThat(found.get(0).toString())
                .contains(
                        "\"state\":\"waiting for a master\"",
                        "[\"r2400\",\"r2500\",\"r4000\"]",
                        "singledp:9?port=" + server.port() + "&baudRate=93750&model=r4000&zones=2");
    }

    @ParameterizedTest
    @CsvSource({"1, '', &masterAddress=0", "2, ' --master-address 7 --rs485', &rs485=true&masterAddress=7"})
    void scanGivesEveryUriTheSameBusOptions(int address, String flags, String options) throws IOException {
        server.bus.add(address, "ssc", 1);
        assertThat(json("scan --reply-timeout 5 --port " + server.port() + flags)
                        .findValues("uris"))
                .hasSize(2)
                .allSatisfy(uris -> assertThat(uris.get(0).asText()).contains("&baudRate=93750" + options + "&model="));
    }

    @Test
    void traceDecodesAndNeverSends() throws IOException {
        Invocation trace = new Invocation("trace --seconds 3 --address 5 --port " + server.port());
        await().until(() -> server.client() != null);
        server.client()
                .getOutputStream()
                .write(Bytes.hex("e7 a7 10 05 01 49 4f 16 e5 10 06 01 49 50 16 e5")
                        .toArray());
        assertThat(trace.succeeds()
                        .lines()
                        .map(line -> line.replaceFirst("^[\\d:.]{15} ", "").replaceFirst(";.*", "")))
                .containsExactly("2 stray byte(s)", "1 > 5 FDL_Status request (FC 49)", "short acknowledgement");
        assertThat(server.bus.requests()).isZero();
    }
}
