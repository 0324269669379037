// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PARAMETER;
import static io.github.singledp.simulator.Habit.APPLIES_CLEARED_OUTPUTS;
import static io.github.singledp.verification.VirtualPlant.EVERY_IMAGE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Leaving data exchange, on firmware that obeys the zeros which its bus chip then leaves. */
class ReleaseTest {
    private final VirtualPlant plant = new VirtualPlant();

    private Unit clearing(String model, ModuleKind module) {
        return plant.add(model, module).with(APPLIES_CLEARED_OUTPUTS);
    }

    @ParameterizedTest
    @MethodSource(EVERY_IMAGE)
    void aStopPutsBackWhatItClearedAndNamesTheCure(String model, ModuleKind module) {
        Unit unit = clearing(model, module);
        unit.device.setMode(unit.zones, unit.zones == 1 ? Mode.LEAK_STOP : Mode.ON, unit.zones == 1);
        List<String> before = unit.state();
        unit.start().stop();

        assertThat(unit.state()).isEqualTo(before);
        assertThat(unit.device.isOwned()).isFalse();
        assertThat(unit.knowledge.wear().writes()).isEqualTo(unit.model.isMultizone() ? unit.zones : 0);
        assertThat(unit.device.stored(1, Codes.SETPOINT)).isEqualTo(unit.model.isMultizone() ? 210.0 : null);
        assertThat(unit.knowledge.findings().leaving()).isEqualTo(Findings.Leaving.CLEARS_STATE);
        assertThat(unit.logged()).contains("onStop=hold", "module=parameter");
    }

    @ParameterizedTest
    @CsvSource({"ssc, 0, 0", "ssc, 300, 250", "r4000, 0, 250", "r4000, 300, 0"})
    void alsoWhereZeroIsBelowTheLowerLimitAndTheFirmwareIsSlow(String model, int loopMillis, int reactionMillis) {
        Unit unit = clearing(model, COMBINED);
        unit.device.setFirmwareLoop(Duration.ofMillis(loopMillis));
        unit.device.setReactionTime(Duration.ofMillis(reactionMillis));
        unit.device.setAnswerLag(0);
        IntStream.rangeClosed(1, unit.zones).forEach(zone -> unit.device.setParameter(zone, 0x2B, 20));
        unit.device.setMode(unit.zones, Mode.ON, unit.zones == 1);
        List<String> before = unit.state();
        unit.start().stop();

        assertThat(unit.changes).isNotEmpty();
        assertThat(unit.state()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssc", "r2400"})
    void aStandbyThatNoParameterCanPutBackKeepsTheStationInDataExchange(String model) {
        Unit unit = clearing(model, COMBINED);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        List<String> before = unit.state();
        unit.start().stop();
        plant.run(60);

        assertThat(unit.state()).isEqualTo(before);
        assertThat(unit.logged()).contains("stays held");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void aStopDuringAChangeOfUnitPutsBackEveryZone(int lowestSetpoint) {
        Unit unit = clearing("r2400", COMBINED);
        unit.device.setParameter(2, Codes.LOWEST, lowestSetpoint);
        List<String> before = unit.state();
        var unused = unit.start().submit("{'write':'0x1a','value':1,'zone':2}");
        plant.until(() -> !unit.changes.isEmpty());

        unit.stop();

        assertThat(unit.state()).isEqualTo(before);
    }

    @Test
    void aSetpointFromBeforeAChangeOfUnitIsNeverPutBack() {
        Unit unit = clearing("sbc", COMBINED).with(APPLIES_CLEARED_OUTPUTS, Habit.IGNORES_OPTIONAL_SERVICES);
        unit.device.setParameter(1, Codes.UNIT, 0);
        var unused = unit.start().submit("{'write':'0x1b','value':2}");
        plant.until(() -> !unit.changes.isEmpty());

        unit.cut(() -> {});

        assertThat(unit.state()).containsExactly("0.0 []");
    }

    @Test
    void theZerosOfAnOperatorWhoIsStillAtTheKeypadStand() {
        Unit unit = clearing("sbc", ModuleKind.PROCESS);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.start().device.setRemote(false);
        plant.until(() -> unit.device.processModuleExits() > 0);

        unit.device.setParameter(1, Codes.SETPOINT, 0);
        unit.device.setMode(1, Mode.ON, false);
        unit.images.clear();
        plant.until(() ->
                !unit.images.isEmpty() && Boolean.FALSE.equals(unit.zone(1).on()));

        assertThat(unit.zone(1).setpoint()).isZero();
    }

    @ParameterizedTest
    @MethodSource(EVERY_IMAGE)
    void firmwareThatOnlySwitchesOffIsSwitchedOnAgain(String model, ModuleKind module) {
        Unit unit = plant.add(model, module).with(Habit.SWITCHES_OFF_ON_LEAVING);
        List<String> before = unit.state();

        unit.start().stop();

        assertThat(unit.state()).isEqualTo(before);
        assertThat(unit.stores()).isZero();
        assertThat(unit.logged()).contains("on of zone 1 was true and is false", "that is put back", "onStop=hold");
    }

    @ParameterizedTest
    @MethodSource("io.github.singledp.verification.LateFirmwareTest#millis")
    void theZerosThatEndTheParameterModuleNeverMeetTheImageThatPutsBack(int millis) {
        Unit unit = clearing("r2400", COMBINED);
        unit.device.setFirmwareLoop(Duration.ofMillis(50));
        unit.device.setMode(2, Mode.SECOND_SETPOINT, true);
        IntStream.range(0, 5).forEach(other -> plant.add("ssc", COMBINED).attach());
        unit.start();
        plant.run(2 + millis / 1000.0);

        unit.stop();

        assertThat(unit.changes).containsOnlyOnce(new Change.OfParameter(1, Codes.SETPOINT, 0));
    }

    @Test
    void aRunningZoneIsComparedFirstSinceTimeMayRunOut() {
        Unit unit = plant.add("r2400", COMBINED, 8).with(Habit.SWITCHES_OFF_ON_LEAVING);
        unit.device.setFirmwareLoop(Duration.ofMillis(300));
        unit.device.setAnswerLag(0);
        IntStream.range(1, 8).forEach(zone -> unit.device.setMode(zone, Mode.ON, false));
        List<String> before = unit.state();

        unit.start().stop();

        assertThat(unit.state()).isEqualTo(before);
    }

    @Test
    void aComparisonThatRunsOutOfTimeBeforeItTellsAnythingWarns() {
        Unit unit = clearing("r2400", COMBINED).start();
        unit.device.setAnswerLag(Integer.MAX_VALUE);

        unit.stop();

        assertThat(unit.logged()).contains("could not make sure");
    }

    @Test
    void aFlappingConnectionDoesNotCrowdOutTheWarning() {
        Unit unit = clearing("ssc", COMBINED);
        unit.start();
        IntStream.range(0, 6).forEach(gap -> unit.cut(() -> {}));

        unit.stop();

        assertThat(unit.logged()).contains("the controller changed");
    }

    @Test
    void heatingComesLast() {
        Unit unit = clearing("ssc", COMBINED);
        unit.device.setMode(1, Mode.LEAK_STOP, true);

        unit.start().stop();

        assertThat(unit.changes)
                .endsWith(
                        new Change.OfMode(1, Mode.LEAK_STOP, true),
                        new Change.OfParameter(1, Codes.SETPOINT, 80),
                        new Change.OfMode(1, Mode.ON, true));
    }

    @ParameterizedTest
    @ValueSource(strings = {"alarm", "{'write':'coolDown','value':true}", "{'action':'evacuate'}"})
    void heatingThatMayHaveEndedByItselfStaysOff(String cause) {
        Unit unit = clearing("ssc", COMBINED);
        unit.device.setAlarmBits(1, cause.equals("alarm") ? 0x20 : 0);
        unit.start().ok(cause.equals("alarm") ? "{'read':'on'}" : cause);

        unit.stop();
        plant.run(10);

        assertThat(unit.state()).containsExactly("80.0 []");
        assertThat(unit.logged()).contains("this is not put back: on of zone 1");
    }

    @Test
    void anOperatorsOffIsNotUndoneEvenIfRemoteModeFollowsAtOnce() {
        Unit unit = plant.add("sbc", ModuleKind.PROCESS).start();
        unit.device.setRemote(false);
        plant.until(() -> unit.device.processModuleExits() > 0);

        unit.device.setMode(1, Mode.ON, false);
        unit.device.setRemote(true);
        plant.run(5);

        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aSetpointBelowOneDegreeIsPutBackAsNearAsTheChannelCan() {
        Unit unit = clearing("r2500", ModuleKind.PROCESS)
                .with(APPLIES_CLEARED_OUTPUTS, Habit.SHOWS_WHOLE_DEGREES)
                .start();
        unit.ok("{'write':'setpoint1','value':0.8,'zone':1}");

        unit.stop();
        assertThat(unit.device.parameter(1, Codes.SETPOINT)).isEqualTo(1);

        unit.start();
        assertThat(unit.device.stored(1, Codes.SETPOINT)).isEqualTo(0.8);
    }

    @Test
    void aPutBackThatALossInterruptsIsNotTakenUpLaterAndSaysSo() {
        Unit unit = clearing("ssc", COMBINED).start();
        CompletableFuture<Void> stopped = plant.master.detach(unit.address);
        plant.until(() -> !unit.changes.isEmpty());

        unit.device.setConnected(false);
        plant.until(stopped::isDone);
        unit.device.setConnected(true);
        unit.start();

        assertThat(unit.state()).containsExactly("0.0 []");
        assertThat(unit.logged()).contains("could not make sure");
    }

    @Test
    void firmwareThatRejectsTheZerosIsNotSaidToKeepItsState() {
        Unit unit = clearing("r2400", COMBINED);
        IntStream.rangeClosed(1, unit.zones).forEach(zone -> unit.device.setParameter(zone, Codes.LOWEST, 20));

        unit.start().stop();

        assertThat(unit.knowledge.findings().leaving()).isEqualTo(Findings.Leaving.UNKNOWN);
    }

    @Test
    void aOneShotIsNeverPutBack() {
        Unit unit = clearing("sbc", COMBINED).start();
        unit.ok("{'action':'autotune'}");
        unit.stop();

        assertThat(unit.state()).containsExactly("80.0 [ON]");
    }

    @Test
    void firmwareThatKeepsItsStateGetsNoWriteAndNoWarning() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.stop();

        assertThat(unit.changes).isEmpty();
        assertThat(unit.knowledge.findings().leaving()).isEqualTo(Findings.Leaving.KEEPS_STATE);
        assertThat(unit.logged()).doesNotContain("WARN");
    }

    @Test
    void afterALossThatWasNotOurDoingNothingIsSwitchedOn() {
        Unit unit = clearing("ssc", COMBINED).start();
        unit.cut(() -> plant.run(3));

        assertThat(unit.state()).containsExactly("0.0 []");
        assertThat(unit.logged()).contains("dropped its state", "onStop=hold");
    }

    @Test
    void norIsASetpointBelowOneDegreeTakenForTheZero() {
        Unit unit = clearing("r2500", ModuleKind.PROCESS)
                .with(APPLIES_CLEARED_OUTPUTS, Habit.SHOWS_WHOLE_DEGREES)
                .start();
        unit.ok("{'write':'setpoint1','value':0.8,'zone':1}");

        unit.cut(() -> plant.run(3));

        assertThat(unit.state()).containsOnly("0.0 [ON]");
    }

    @Test
    void norDoesAStopJustAfterAStallPutBackWhatTheWatchdogCleared() {
        Unit unit = clearing("ssc", COMBINED).start();
        plant.ticker.sleepUntil(plant.ticker.nanos() + Duration.ofSeconds(3).toNanos());

        unit.stop();

        assertThat(unit.state()).containsExactly("0.0 []");
    }

    @Test
    void aNewTakeoverPutsBackWhatItCleared() {
        Unit unit = clearing("ssc", COMBINED);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        plant.units.clear();
        plant.add("ssc", ModuleKind.EXTENDED_COMBINED).start();

        assertThat(unit.device.processModuleExits()).isOne();
        assertThat(unit.state()).containsExactly("80.0 [ON, SECOND_SETPOINT]");
    }

    @Test
    void theParameterModulePutsBackWhatItClearsOfAHeldStation() {
        Unit held = clearing("ssc", COMBINED);
        held.onStop = OnStop.HOLD;
        held.start().stop();
        plant.units.clear();
        plant.add("ssc", PARAMETER).start();

        assertThat(held.device.processModuleExits()).isOne();
        assertThat(held.state()).containsExactly("80.0 [ON]");
    }

    @ParameterizedTest
    @CsvSource({"32, 32", "124, 80"})
    void aFullBusStopsInTimeAndSeesAsManyThroughAsItCan(int stations, int leastPutBack) {
        IntStream.range(0, stations).forEach(each -> clearing("ssc", COMBINED).attach());
        plant.units.forEach(Unit::awaitGood);
        plant.run(3);
        long start = plant.ticker.nanos();
        List<CompletableFuture<Void>> stops = plant.units.stream()
                .map(unit -> plant.master.detach(unit.address))
                .toList();
        plant.until(() -> stops.stream().allMatch(CompletableFuture::isDone));

        assertThat(Duration.ofNanos(plant.ticker.nanos() - start)).isLessThan(Duration.ofSeconds(7));
        assertThat(plant.units)
                .filteredOn(unit -> unit.state().equals(List.of("80.0 [ON]")))
                .hasSizeGreaterThanOrEqualTo(leastPutBack);
        assertThat(plant.units)
                .filteredOn(unit -> !unit.state().equals(List.of("80.0 [ON]")))
                .allMatch(unit -> unit.logged().contains("WARN"));
    }
}
