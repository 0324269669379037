// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PARAMETER;
import static io.github.singledp.internal.model.ModuleKind.PROCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.command.SetpointRange;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results mean what they say, on devices that the manuals allow. */
class ResultTest {
    private final VirtualPlant plant = new VirtualPlant();

    @ParameterizedTest
    @CsvSource({"COMBINED, 0", "COMBINED, 2000", "PROCESS, 0", "PROCESS, 2000"})
    void aRejectedSetpointIsNeverOkHoweverCloseAndHoweverSlow(ModuleKind module, int reactionMillis) {
        Unit unit = plant.add("r2400", module).with(Habit.SHOWS_WHOLE_DEGREES);
        unit.device.setParameter(1, 0x21, 250);
        unit.device.setParameter(1, 0x2C, 250);
        unit.start().device.setReactionTime(Duration.ofMillis(reactionMillis));

        assertThat(unit.send("{'write':'setpoint1','value':250.4,'zone':1}").reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.send("{'write':'setpoint1','value':300,'zone':1}").ok()).isFalse();
        plant.run(5);
        assertThat(unit.zone(1).setpoint()).isEqualTo("250.0");
        assertThat(unit.zone(1).setpointRejected()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, 150", "200, 400"})
    void tenthsThatNoReadingShowsWaitAsLongAsTheControllerNeeds(int reactionMillis, int atMostMillis) {
        Unit unit = plant.add("r2400", COMBINED).with(Habit.SHOWS_WHOLE_DEGREES);
        unit.device.setReactionTime(Duration.ofMillis(reactionMillis));
        unit.start().ok("{'write':'setpoint1','value':100,'zone':1}");
        long before = plant.ticker.nanos();
        unit.ok("{'write':'setpoint1','value':100.1,'zone':1}");

        assertThat(unit.device.parameter(1, 0x21)).isEqualTo(100.1);
        assertThat(Duration.ofNanos(plant.ticker.nanos() - before)).isLessThan(Duration.ofMillis(atMostMillis));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssc", "sbc", "sbc-t", "r2400", "r2500", "r4000"})
    void persistStoresASetpointThatIsOnlyInRam(String model) {
        Unit unit = plant.add(model, COMBINED);
        unit.device.setParameter(1, 0x21, 77);
        unit.start().ok("{'write':'setpoint1','value':77,'zone':1,'persist':true}");

        assertThat(unit.device.stored(1, 0x21)).isEqualTo(77);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{'write':'on','value':true}", "{'write':'coolDown','value':false}"})
    void aFailedCommandLeavesACoolDownToRunToItsEnd(String command) {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.FINISHES_COOL_DOWN).start();
        unit.ok("{'write':'coolDown','value':true}");

        assertThat(unit.send(command).reason()).isEqualTo(Reason.TIMEOUT);
        plant.run(1);
        assertThat(unit.state()).containsExactly("80.0 [ON, COOLING_DOWN]");
        unit.device.holdTemperature(1, 30);
        plant.run(2);
        assertThat(unit.state()).containsExactly("80.0 []");
    }

    @Test
    void aBrokenSensorsTemperatureIsNeitherReadNorPolled() {
        Unit unit = plant.add("r4000", COMBINED).with(Habit.HIDES_SENSOR_BREAK);
        unit.device.setSensorBroken(1, true);
        unit.polled = List.of("temperature");

        assertThat(unit.start().send("{'read':'temperature','zone':1}").reason())
                .isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(unit.zone(1).parameters()).isEmpty();
        assertThat(unit.zone(2).parameters()).containsKey("temperature");
    }

    @Test
    void theSelectedSetpointIsReadWhereAParameterTellsIt() {
        Unit unit = plant.add("r4000", PARAMETER);
        unit.device.setParameter(1, 0x22, 210);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);

        assertThat(unit.start().zone(1).secondSetpoint()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBINED", "PROCESS", "PARAMETER"})
    void theSetpointRangeHoldsForLimitsAndTheSecondSetpoint(ModuleKind module) {
        Unit unit = plant.add("r4000", module).with(Habit.LIMITS_MOVE_SETPOINT);
        unit.permissions =
                new Permissions(false, new SetpointRange(BigDecimal.valueOf(25), BigDecimal.valueOf(250)), null);
        unit.device.setParameter(1, 0x22, 380);
        unit.start();

        assertThat(Stream.of(
                                "'setpointLimitLow','value':251",
                                "'setpointLimitHigh','value':24",
                                "'secondSetpoint','value':true")
                        .map(write ->
                                unit.send("{'zone':1,'write':" + write + "}").reason()))
                .containsOnly(Reason.OUT_OF_RANGE);
        assertThat(unit.changes).isEmpty();
        unit.ok("{'write':'secondSetpoint','value':true,'zone':2}");
    }

    @Test
    void allowRefusesEveryOtherWriteAndNoRead() {
        Unit unit = plant.add("r4000", COMBINED);
        unit.permissions = new Permissions(false, SetpointRange.ANY, Set.of("setpoint1"));
        unit.start().ok("{'write':'0x21','value':150,'zone':1}");
        unit.ok("{'read':'manualOutput','zone':1}");

        assertThat(Stream.of("'write':'0x62','value':100", "'write':'on','value':false", "'action':'autotune'")
                        .map(command -> unit.send("{'zone':1," + command + "}").reason()))
                .containsOnly(Reason.READ_ONLY);
        assertThat(unit.changes).hasSize(1);
    }

    @Test
    void aWriteThatAStopCutsShortCountsAgainstTheEepromBudget() {
        Unit unit = plant.add("r2400", COMBINED);
        unit.budget = new WearGuard.Budget(1, Duration.ofHours(1));
        var cutShort = unit.start().submit("{'write':'setpoint1','value':120,'zone':1}");
        plant.until(() -> !unit.changes.isEmpty());
        unit.stop();

        assertThat(cutShort.join().get(0).reason()).isEqualTo(Reason.TIMEOUT);
        assertThat(unit.start()
                        .send("{'write':'setpoint1','value':130,'zone':1}")
                        .reason())
                .isEqualTo(Reason.WEAR_LIMIT);
    }

    @Test
    void aDeviceWideParameterHasOneEepromBudget() {
        Unit unit = plant.add("r4000", COMBINED);
        unit.budget = new WearGuard.Budget(1, Duration.ofHours(1));
        unit.start().ok("{'write':'language','value':1,'zone':1,'persist':true}");

        assertThat(unit.send("{'write':'language','value':2,'zone':2,'persist':true}")
                        .reason())
                .isEqualTo(Reason.WEAR_LIMIT);
    }

    @Test
    void withoutAConsumerCommandsHaveTheBusToThemselves() {
        Unit unit = plant.add("ssc", PARAMETER).start();
        List.copyOf(unit.controller.publisher().subscriptions()).forEach(unit.controller::unsubscribe);
        long before = unit.statistics.exchanges();
        unit.sendAll(Collections.nCopies(500, "{'read':'xpHeating'}").toString());

        assertThat(unit.statistics.exchanges() - before).isEqualTo(500 * 4);
    }

    @Test
    void theTimeToObjectBeginsWhenTheOutputsHaveArrived() {
        Unit unit = plant.add("ssc", PROCESS).start();
        unit.device.setReactionTime(Duration.ofMillis(240));
        unit.device.setConnected(false);
        CompletableFuture<List<CommandResult>> results = unit.submit("{'write':'setpoint1','value':90}");
        plant.run(0.15);
        unit.device.setConnected(true);
        plant.until(results::isDone);

        assertThat(results.join().get(0).ok()).isTrue();
        assertThat(unit.device.parameter(1, 0x21)).isEqualTo(90);
    }
}
