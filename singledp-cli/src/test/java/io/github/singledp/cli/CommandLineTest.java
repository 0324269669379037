// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static io.github.singledp.cli.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerStatus;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.dp.Bytes;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(Patience.SECONDS)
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

    /** For scan and check. */
    private Invocation onTheBus(String arguments) {
        return Invocation.inVirtualTime(server, arguments);
    }

    private JsonNode jsonOnTheBus(String arguments) throws IOException {
        return new ObjectMapper().readTree(onTheBus(arguments + " --json").succeeds());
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
            write setpoint1 1,000 --port sim --address 5 --model ssc     | two ways; write 1000 or 1
            write alarm1Value -1,500 --port sim --address 5 --model ssc  | two ways; write -1500 or -1.5
            write setpoint1 1.000,5 --port sim --address 5 --model ssc   | such as 80.5
            write setpoint2 off --port sim --address 5 --model ssc       | such as 80.5
            action explode --port sim --address 5 --model ssc            | has no action 'explode'
            action autotune --port sim --address 5 --model r4000         | needs --zones
            scan --port sim --baud-rate fast                             | write it as 93750, 187.5k or 1.5M
            trace --port profinet://absent0                              | trace shows PROFIBUS
            read on --port sim --address 5 --model ssc --slot 2          | slot=2 contradicts port=sim
            check --port /absent/tty --address 5 --model ssc             | does not exist
            check --port sim --address 5 --model ssc --module process    | chooses its modules itself
            check --port profinet://absent0/a --model sbc-t              | check tests PROFIBUS
            check --port sim --address 5 --model ssc --gsd absent.gsd    | does not exist
            scan --port sim --routes --json                              | leave out --json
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
    void takesWhatPeopleType() {
        new Invocation("write alarm1Value -5,5 --zone 2 --baud-rate 1.5M" + station).succeeds();
        new Invocation("write on OFF --zone 2 --baud-rate 187,5k" + station).succeeds();
        assertThat(r4000.parameter(2, 0x38)).isEqualTo(-5.5);
        assertThat(r4000.is(2, Mode.ON)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --zones 2", " -o zones=2"})
    void readShowsEveryZoneAndWhatIsDeviceWideOnce(String zones) {
        r4000.setParameter(1, 0x21, 101);
        r4000.setParameter(2, 0x21, 102);
        r4000.setParameter(1, 0x9B, 1);
        assertThat(new Invocation("read setpoint1 language" + zones + station)
                        .succeeds()
                        .lines())
                .containsExactly("zone 1: setpoint1 = 101.0", "zone 1: language = 1", "zone 2: setpoint1 = 102.0");
    }

    @Test
    void aSingleResultNamesNoZoneAndIsNoArray() throws IOException {
        assertThat(new Invocation("read language --zones 2" + station).succeeds())
                .startsWith("language = ");
        assertThat(json("read language --zones 2" + station).isObject()).isTrue();
        assertThat(json("read on --zones 2" + station)).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"parameter", "combined"})
    void aBrokenSensorFailsAndTheOtherZonesAreStillShown(String module) {
        // Only the process image tells of a break that the channel hides.
        r4000.setHabits(module.equals("combined") ? Set.of(Habit.HIDES_SENSOR_BREAK) : Set.of());
        r4000.setSensorBroken(1, true);
        Invocation read = new Invocation("read temperature --zones 2 --module " + module + station);
        assertThat(read.fails()).contains("not-possible: zone 1", "sensor");
        assertThat(read.outSoFar()).startsWith("zone 2: temperature = ").hasLineCount(1);
    }

    @Test
    void actionsGoThroughTheChannelOrTheImage() {
        assertThat(new Invocation("action autotune --zone 2" + station).succeeds())
                .contains("autotune confirmed");
        assertThat(r4000.is(2, Mode.TUNING)).isTrue();
        assertThat(r4000.is(1, Mode.TUNING)).isFalse();

        SimulatedController r2400 = server.bus.add(7, "r2400", 2);
        r2400.raiseErrors(2);
        new Invocation("action clearErrors --zone 2 --address 7 --model r2400 --port " + server.port()).succeeds();
        assertThat(r2400.hasErrors(2)).isFalse();
    }

    @Test
    void aWriteWaitsForAStationThatAnswersLateAndIsSentOnce() {
        List<Change> changes = new CopyOnWriteArrayList<>();
        r4000.observe(changes::add);
        r4000.setConnected(false);
        Invocation write = new Invocation(
                "write xpHeating 7 --persist --zone 1 --wait 3600 -o retries=0 -o replyTimeout=3s" + station);
        await().until(() -> server.bus.requests() > 1);
        r4000.setConnected(true);
        write.succeeds();
        assertThat(changes).containsExactly(new Change.OfParameter(1, 0x40, 7), new Change.Stored(1, 0x40));
    }

    @Test
    void theWaitEndsAndIsNotSpentOnAMissingPort() {
        r4000.setConnected(false);
        assertThat(new Invocation("read on --wait 1 -o replyTimeout=50ms" + station).fails())
                .contains("no reply from station 9");
        assertThat(new Invocation("read on --wait 3600 --port /absent/tty --address 5 --model ssc").fails())
                .contains("does not exist");
    }

    @Test
    void scannedRoutesDoNotRunUntilTheModelIsChosen(@TempDir Path folder) throws Exception {
        String routes = onTheBus("scan --routes --port " + server.port()).succeeds();
        assertThat(routes).contains("type plate: r2400, r2500, r4000", "&model=CHOOSE&zones=2&module=parameter");
        long requests = server.bus.requests();
        assertThat(new Invocation("run " + Files.writeString(folder.resolve("a.yaml"), routes)).fails())
                .contains("model=CHOOSE is unknown");
        assertThat(server.bus.requests()).isEqualTo(requests);

        try (CamelContext camel = new DefaultCamelContext()) {
            PluginHelper.getRoutesLoader(camel)
                    .loadRoutes(
                            ResourceHelper.fromString("a.yaml", routes.replace("CHOOSE", "r4000&replyTimeout=30s")));
            camel.start();
            await().untilAsserted(() -> assertThat(SingleDpComponent.controllers(camel))
                    .singleElement()
                    .matches(ControllerStatus::online));
        }
    }

    @Test
    void checkShowsWhatItDidNotTestAndEndsWithAUri() throws IOException {
        JsonNode report = jsonOnTheBus("check" + station);
        assertThat(report.get("identNumber").asInt()).isEqualTo(r4000.identNumber());
        assertThat(report.get("keepsStateOnLeave").isNull()).isTrue();

        Invocation check = onTheBus("check --yes" + station);
        assertThat(check.succeeds().strip())
                .containsPattern("leaving data exchange +yes")
                .endsWith("singledp:9?port=" + server.port() + "&baudRate=93750&model=r4000&zones=2");
        assertThat(check.errSoFar()).contains("ends a process module on purpose");
    }

    @Test
    void commandsLeaveAStationHeldUntilItIsReleased() throws IOException {
        r4000.setHabits(Set.of(Habit.APPLIES_CLEARED_OUTPUTS));
        new Invocation("watch --zones 2 --count 1 -o onStop=hold" + station).succeeds();

        assertThat(json("read setpoint1" + station)).hasSize(2);
        assertThat(onTheBus("scan --port " + server.port()).succeeds())
                .contains("&module=parameter&onStop=asFound", "singledp check");
        assertThat(r4000.processModuleExits()).isZero();

        assertThat(new Invocation("release" + station).succeeds()).contains("is released", "put back");
        assertThat(r4000.isOwned()).isFalse();
        assertThat(r4000.stored(1, 0x21)).isEqualTo(210);
        assertThat(new Invocation("release" + station).succeeds()).contains("was not held");
    }

    @Test
    void aCommandThatLeavesAControllerChangedFails() {
        SimulatedController unit = server.bus.add(5, "ssc", 1);
        unit.setHabits(Set.of(Habit.APPLIES_CLEARED_OUTPUTS));
        unit.setAlarmBits(1, 1);

        Invocation read = new Invocation("read coolDown --address 5 --model ssc --port " + server.port());

        assertThat(read.fails()).contains("may not be as it was");
        assertThat(read.outSoFar()).contains("coolDown = false");
        assertThat(unit.is(1, Mode.ON)).isFalse();
    }

    @Test
    void watchReportsALostServerAndReconnects() throws IOException {
        Invocation watch = new Invocation("watch --zones 2 --json --count 3 -o deadband=1000 -o heartbeat=0" + station);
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
        JsonNode found = jsonOnTheBus("scan --port " + server.port());
        assertThat(found).hasSize(1);
        assertThat(found.get(0).get("identNumber").asInt()).isEqualTo(r4000.identNumber());
        assertThat(found.get(0).toString())
                .contains(
                        "\"state\":\"waiting for a master\"",
                        "[\"r2400\",\"r2500\",\"r4000\"]",
                        "singledp:9?port=" + server.port() + "&baudRate=93750&model=r4000&zones=2&module=parameter\"");
    }

    @ParameterizedTest
    @CsvSource({"1, '', &masterAddress=0", "2, ' --master-address 7 --rs485', &rs485=true&masterAddress=7"})
    void scanGivesEveryUriTheSameBusOptions(int address, String flags, String options) throws IOException {
        server.bus.add(address, "ssc", 1);
        assertThat(jsonOnTheBus("scan --port " + server.port() + flags).findValues("uris"))
                .hasSize(2)
                .allSatisfy(uris -> assertThat(uris.get(0).asText()).contains("&baudRate=93750" + options + "&model="));
    }

    @Test
    void traceDecodesAndNeverSends() throws IOException {
        Invocation trace = new Invocation("trace --address 5 --port " + server.port());
        await().until(() -> server.client() != null);
        server.client()
                .getOutputStream()
                .write(Bytes.hex("e7 a7 10 05 01 49 4f 16 e5 10 06 01 49 50 16 e5 10 05 02 49 50 16")
                        .toArray());
        await().until(() -> trace.outSoFar().contains("2 > 5"));
        assertThat(trace.stop()
                        .succeeds()
                        .lines()
                        .map(line -> line.replaceFirst("^[\\d:.]{15} ", "").replaceFirst(";.*", "")))
                .containsExactly(
                        "2 stray byte(s)",
                        "1 > 5 FDL_Status request (FC 49)",
                        "short acknowledgement",
                        "2 > 5 FDL_Status request (FC 49)");
        assertThat(server.bus.requests()).isZero();
    }

    @Test
    void traceEndsAfterItsTime() {
        assertThat(new Invocation("trace --seconds 1 --port " + server.port()).succeeds())
                .isEmpty();
    }
}
