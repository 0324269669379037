// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.EXTENDED_COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PARAMETER;
import static io.github.singledp.internal.model.ModuleKind.PROCESS;
import static io.github.singledp.verification.VirtualPlant.EVERY_MODULE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CommandTest {
    private final VirtualPlant plant = new VirtualPlant();

    @ParameterizedTest
    @CsvSource({"ssc, 77", "sbc, 52", "sbc-t, 66", "r2400, 50", "r2500, 50", "r4000, 58"})
    void everyParameterCanBeReadAndEverySettingWritten(String model, int count) {
        Unit unit = plant.add(model, COMBINED).start();
        assertThat(unit.model.parameters().all()).hasSize(count);
        for (Parameter parameter : unit.model.parameters().all()) {
            Object value = unit.ok("{'read':'%s','zone':1}".formatted(parameter.hexCode()));
            if (parameter.writable() && parameter.kind() != Parameter.Kind.STATE) {
                assertThat(unit.ok("{'write':'%s','value':%s,'zone':1}".formatted(parameter.name(), value)))
                        .isEqualTo(value);
            }
        }
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(EVERY_MODULE)
    void aSetpointIsConfirmedOrRejectedAndNeverLeftStanding(String model, ModuleKind module) {
        Unit unit = plant.add(model, module).start();
        assertThat(unit.send("{'write':'setpoint1','value':450,'zone':1}").reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.changes).isEmpty();
        assertThat(unit.ok("{'write':'setpoint1','value':90.5,'zone':1}")).hasToString("90.5");
        assertThat(unit.device.parameter(1, 0x21)).isEqualTo(90.5);
        assertThat(unit.send("{'write':'setpoint1','value':-1,'zone':1}").reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        unit.ok("{'write':'on','value':false,'zone':1}");
        assertThat(unit.device.is(1, Mode.ON)).isFalse();
        plant.run(2);
        assertThat(unit.zone(1).setpoint()).isEqualTo("90.5");
        assertThat(unit.zone(1).setpointRejected()).isNotEqualTo(true);
        assertThat(unit.stores()).isEqualTo(model.startsWith("r2") && module.hasImage() ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({
        "setpoint1, 80.55",
        "setpoint1, 3276.8",
        "setpoint1, 6633.6",
        "xpHeating, 5.55",
        "tnHeating, 0.5",
        "tnHeating, 65636",
        "tnHeating, 1e999999999",
        "tnHeating, 1e-999999999"
    })
    void aValueIsNeverRoundedOrWrapped(String name, String value) {
        Unit unit = plant.add("ssc", COMBINED).start();
        assertThat(unit.send("{'write':'%s','value':%s}".formatted(name, value)).reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            PROCESS   | {'write':'xpHeating','value':5}                   | parameter channel
            PROCESS   | {'read':'xpHeating'}                              | parameter channel
            PROCESS   | {'write':'setpoint1','value':5,'persist':true}    | parameter channel
            PARAMETER | {'action':'evacuate'}                             | process image
            PARAMETER | {'write':'coolDown','value':true}                 | process image
            COMBINED  | {'write':'externalTemperature','value':5}         | module=extended
            """)
    void whatTheModuleCannotCarryIsRefusedWithTheCure(ModuleKind module, String command, String cure) {
        Unit unit = plant.add("ssc", module).start();
        CommandResult result = unit.send(command);
        assertThat(result.reason()).isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(result.message()).contains(cure);
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void theProcessModuleReadsWhatItsImageHolds() {
        Unit unit = plant.add("ssc", PROCESS).start();
        assertThat(unit.sendAll("[{'read':'temperature'},{'read':'setpoint1'},{'read':'on'}]"))
                .extracting(result -> result.value().toString())
                .containsExactly("52.1", "80.0", "true");
    }

    @ParameterizedTest
    @CsvSource({"0xA7, LEAK_STOP", "0xD7, EXTERNAL_SENSOR", "secondSetpoint, SECOND_SETPOINT", "coolDown, COOLING_DOWN"
    })
    void aSwitchThatTheImageCarriesStaysAsWritten(String name, Mode mode) {
        Unit unit = plant.add("sbc-t", COMBINED).start();
        unit.ok("{'write':'%s','value':1}".formatted(name));
        plant.run(2);
        unit.ok("{'write':'%s','value':false}".formatted(name));
        plant.run(2);
        assertThat(unit.changes).containsExactly(new Change.OfMode(1, mode, true), new Change.OfMode(1, mode, false));
    }

    @Test
    void aNewUnitDoesNotRescaleTheSetpointInTheOutputs() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setParameter(1, 0x21, 30);
        assertThat(unit.start()
                        .sendAll("[{'write':'unit','value':0},{'read':'setpoint1'}]")
                        .get(1)
                        .value())
                .hasToString("30");
        assertThat(unit.changes).containsExactly(new Change.OfParameter(1, 0x1B, 0));
        assertThat(unit.images).allMatch(image -> image.zone(1).setpoint().intValue() == 30);
    }

    @Test
    void oneShotsFireOncePerCommandAndTheUnitStaysOff() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.ok("{'action':'evacuate'}");
        assertThat(unit.send("{'action':'evacuate'}").reason()).isEqualTo(Reason.NOT_POSSIBLE);
        plant.until(() -> !unit.zone(1).evacuating());
        assertThat(
                        unit.sendAll(
                                "[{'action':'evacuate'},{'action':'autotune'},{'action':'abortAutotune'},{'action':'autotune'}]"))
                .allMatch(CommandResult::ok);
        unit.device.powerCycle();
        plant.run(30);
        Change evacuation = new Change.OfMode(1, Mode.EVACUATING, true);
        Change tuning = new Change.OfMode(1, Mode.TUNING, true);
        assertThat(unit.changes)
                .containsExactly(evacuation, evacuation, tuning, new Change.OfMode(1, Mode.TUNING, false), tuning);
        assertThat(unit.zone(1).on()).isFalse();
    }

    @Test
    void afterACoolDownTheUnitStaysOffUntilSwitchedOn() {
        Unit unit = plant.add("sbc", PROCESS).start();
        unit.ok("{'write':'coolDown','value':true}");
        unit.device.holdTemperature(1, 30);
        plant.run(10);
        assertThat(unit.zone(1).on()).isFalse();
        unit.ok("{'write':'on','value':true}");
        assertThat(unit.changes)
                .containsExactly(new Change.OfMode(1, Mode.COOLING_DOWN, true), new Change.OfMode(1, Mode.ON, true));
    }

    @ParameterizedTest
    @CsvSource({"r2400, PROCESS", "r4000, COMBINED", "r4000, PARAMETER"})
    void clearErrorsClearsOnce(String model, ModuleKind module) {
        Unit unit = plant.add(model, module);
        unit.device.raiseErrors(2);
        unit.start().ok("{'action':'clearErrors','zone':2}");
        assertThat(unit.device.hasErrors(2)).isFalse();
        unit.device.raiseErrors(2);
        plant.run(1);
        assertThat(unit.device.hasErrors(2)).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"EXTENDED", "EXTENDED_COMBINED"})
    void anExternalTemperatureRulesOnlyWhileItIsRefreshed(ModuleKind module) {
        Unit unit = plant.add("ssc", module).start();
        assertThat(unit.send("{'write':'externalTemperature','value':400.1}").reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        for (int i = 0; i < 3; i++) {
            unit.ok("{'write':'externalTemperature','value':-29.5}");
            plant.run(4);
            assertThat(unit.device.busTemperature()).isEqualTo(-29.5);
        }
        plant.run(1.1);
        assertThat(unit.device.busTemperature()).isNull();
    }

    @Test
    void nullGivesControlBackToTheSensor() {
        Unit unit = plant.add("ssc", EXTENDED_COMBINED).start();
        unit.sendAll("[{'write':'externalTemperature','value':60},{'write':'externalTemperature','value':null}]");
        assertThat(unit.device.busTemperature()).isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "r2400, COMBINED, setpoint1, false",
        "r4000, PROCESS, setpoint1, true",
        "ssc, COMBINED, setpoint1, true",
        "sbc, PARAMETER, xpHeating, true"
    })
    void storedWritesGetABurstAndThenARate(String model, ModuleKind module, String name, boolean persist) {
        Unit unit = plant.add(model, module).start();
        IntFunction<String> write =
                value -> "{'write':'%s','value':%d,'zone':1,'persist':%b}".formatted(name, value, persist);
        IntStream.rangeClosed(101, 200).forEach(value -> unit.ok(write.apply(value)));
        CommandResult refused = unit.send(write.apply(201));
        assertThat(refused.reason()).isEqualTo(Reason.WEAR_LIMIT);
        assertThat(refused.message()).contains("eepromInterval");
        unit.ok(write.apply(200));
        assertThat(unit.stores()).as("an unchanged value costs nothing").isEqualTo(100);
        plant.run(316);
        unit.ok(write.apply(201));
        assertThat(unit.send(write.apply(202)).reason()).isEqualTo(Reason.WEAR_LIMIT);
        assertThat(unit.knowledge.wear().writes()).isEqualTo(101).isEqualTo(unit.stores());
    }

    @Test
    void switchingOffIsNeverRefusedForWear() {
        Unit unit = plant.add("ssc", COMBINED).start();
        IntStream.range(0, 101).forEach(i -> unit.ok("{'write':'on','value':%b,'persist':true}".formatted(i % 2 == 1)));
        assertThat(unit.send("{'write':'on','value':true,'persist':true}").reason())
                .isEqualTo(Reason.WEAR_LIMIT);
        assertThat(unit.device.is(1, Mode.ON)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"ssc, setpoint1", "r4000, setpoint1", "r4000, xpHeating"})
    void aValueThatIsOnlyInRamIsStillStored(String model, String name) {
        Unit unit = plant.add(model, COMBINED).start();
        unit.ok("{'write':'%s','value':77,'zone':1}".formatted(name));
        assertThat(unit.stores()).isZero();
        unit.ok("{'write':'%s','value':77,'zone':1,'persist':true}".formatted(name));
        assertThat(unit.stores()).isOne();
    }

    @Test
    void aFailedWriteEndsABatchAndAFailedReadDoesNot() {
        Unit unit = plant.add("ssc", PROCESS).start();
        assertThat(
                        unit.sendAll(
                                "[{'read':'xpHeating'},{'write':'setpoint1','value':90},{'write':'setpoint1','value':999},{'write':'on','value':false}]"))
                .extracting(CommandResult::reason)
                .containsExactly(Reason.NOT_POSSIBLE, null, Reason.OUT_OF_RANGE, Reason.SKIPPED);
        assertThat(unit.changes).hasSize(1);
    }

    @Test
    void aCommandThatExpiresWhileItWaitsIsNotSent() {
        Unit unit = plant.add("ssc", COMBINED).start();
        String soon = plant.now().plusMillis(5).toString();
        assertThat(unit.send("{'write':'xpHeating','value':9,'expires':'" + soon + "'}")
                        .reason())
                .isEqualTo(Reason.EXPIRED);
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void theQueueIsBoundedAndALossGivesEveryCommandItsResult() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.ok("{'write':'setpoint1','value':80}");
        unit.device.setConnected(false);
        List<CompletableFuture<List<CommandResult>>> results = Stream.generate(
                        () -> unit.submit("{'write':'setpoint1','value':90}"))
                .limit(5)
                .toList();
        plant.run(1);
        assertThat(results)
                .extracting(result -> result.getNow(List.of()).get(0).reason())
                .containsExactly(Reason.TIMEOUT, Reason.OFFLINE, Reason.OFFLINE, Reason.OFFLINE, Reason.BUSY);
        assertThat(unit.submit("{'write':'on','value':false}"))
                .as("fails at once")
                .isDone();
        unit.device.setConnected(true);
        plant.run(5);
        assertThat(unit.zone(1).on()).isTrue();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aSilentChannelIsATimeout() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.ok("{'read':'xpHeating'}");
        unit.device.setAnswerLag(Integer.MAX_VALUE);
        assertThat(unit.send("{'write':'xpHeating','value':9}").reason()).isEqualTo(Reason.TIMEOUT);
    }

    /** A round trip is the request, the controller's lag and the answer. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ssc   | {'read':'tnHeating'                             | 1
            ssc   | {'write':'xpHeating','value':9                  | 1
            ssc   | {'write':'xpHeating','value':9,'persist':true   | 1
            ssc   | {'write':'setpoint1','value':81                 | 1
            r2400 | {'write':'setpoint1','value':81,'persist':true  | 1
            r4000 | {'write':'setpoint1','value':81,'persist':true  | 1
            ssc   | {'write':'setpoint1','value':81,'persist':true  | 2
            ssc   | {'write':'tnHeating','value':9                  | 2
            """)
    void aCommandCostsOneRoundTripUnlessSafetyTakesAnother(String model, String command, int roundTrips) {
        for (int lag : List.of(0, 3)) {
            Unit unit = plant.add(model, COMBINED);
            unit.device.setAnswerLag(lag);
            unit.start().ok("{'read':'xpHeating','zone':1}");
            unit.ok("{'write':'setpoint1','value':70,'zone':1}");
            long before = unit.statistics.exchanges();
            unit.ok(command + ",'zone':1}");
            assertThat(unit.statistics.exchanges() - before).isEqualTo(roundTrips * (lag + 2L));
        }
    }

    @Test
    void pollsAndCommandsDoNotStarveEachOther() {
        Unit unit = plant.add("r4000", COMBINED, 16);
        unit.polled = List.of("xpHeating", "heaterCurrent");
        unit.start();
        plant.run(1);
        assertThat(unit.zone(16).parameters()).hasToString("{xpHeating=3.5, heaterCurrent=0.0}");
        long before = unit.statistics.exchanges();
        unit.ok("{'read':'tnHeating','zone':1}");
        assertThat(unit.statistics.exchanges() - before)
                .as("one poll and the command")
                .isLessThanOrEqualTo(8);
        CompletableFuture<?> batch = unit.submit(
                Collections.nCopies(2048, "{'read':'tnHeating','zone':1}").toString());
        unit.device.setParameter(16, 0x40, 7);
        plant.until(() -> unit.zone(16).parameters().get("xpHeating").intValue() == 7);
        assertThat(batch).isNotDone();
    }

    @Test
    void inTheParameterModuleLocalModeShowsInTheAnswer() {
        for (String model : List.of("ssc", "r4000")) {
            Unit unit = plant.add(model, PARAMETER).start();
            unit.device.setRemote(false);
            assertThat(unit.send("{'write':'xpHeating','value':9,'zone':1}").reason())
                    .isEqualTo(Reason.NOT_REMOTE);
        }
    }
}
