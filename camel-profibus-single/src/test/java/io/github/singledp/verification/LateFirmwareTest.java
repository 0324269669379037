// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PROCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Firmware that acts on outputs long after it got them. Each test tries its event at many moments. */
class LateFirmwareTest {

    private static final int PRESSURE_UNIT = 0xE5;

    private final VirtualPlant plant = new VirtualPlant();

    static IntStream millis() {
        return IntStream.range(0, 30).map(step -> 17 * step);
    }

    static Stream<Arguments> waysToRunOn() {
        return Stream.of("{'write':'on','value':true}", "{'write':'coolDown','value':false}")
                .flatMap(command -> millis().mapToObj(millis -> Arguments.of(command, 1 + millis)));
    }

    static IntStream exchanges() {
        return IntStream.range(0, 80);
    }

    private Unit late(String model, ModuleKind module, Habit... habits) {
        Unit unit = plant.add(model, module).with(habits);
        unit.device.setReactionTime(Duration.ofMillis(200));
        return unit;
    }

    private static void assertNoImageShowsTheSecondSetpoint(Unit unit) {
        assertThat(unit.images)
                .flatExtracting(ProcessImage::zones)
                .extracting(Zone::secondSetpoint)
                .contains(false)
                .doesNotContain(true);
    }

    @Test
    void aSetpointThatALimitHasMovedStaysWhenTheLimitIsLiftedAtOnce() {
        Unit unit = late("ssc", COMBINED, Habit.LIMITS_MOVE_SETPOINT).start();
        plant.run(2);

        unit.sendAll("[{'write':'setpointLimitHigh','value':60},{'write':'setpointLimitHigh','value':400}]");
        plant.run(2);

        assertThat(unit.changes)
                .containsExactly(
                        new Change.OfParameter(1, Codes.HIGHEST, 60),
                        new Change.OfParameter(1, Codes.SETPOINT, 60),
                        new Change.OfParameter(1, Codes.HIGHEST, 400));
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aCoolDownThatEndsDuringATakeoverLeavesTheUnitOff(int millis) {
        Unit unit = plant.add("sbc-t", PROCESS).with(Habit.SHOWS_END_OF_COOL_DOWN_FIRST);
        unit.device.setMode(1, Mode.COOLING_DOWN, true);
        unit.attach();
        plant.until(
                () -> unit.controller.module().equals(unit.settings().layout().lengths()));
        plant.run(0.3 + 3 * millis / 1000.0);

        unit.device.setParameter(1, Codes.COOL_DOWN_TARGET, 400);
        plant.run(8);

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
        assertThat(unit.zone(1).on()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aCoolDownThatEndsDuringTheWriteBeforeItsCancellationLeavesTheUnitOff(int millis) {
        Unit unit = late("ssc", PROCESS, Habit.SHOWS_END_OF_COOL_DOWN_FIRST).start();
        plant.run(2);
        unit.ok("{'write':'coolDown','value':true}");
        plant.run(2);
        var results = unit.submit("[{'write':'setpoint1','value':90},{'write':'coolDown','value':false}]");
        plant.run(millis / 1000.0);

        unit.device.setParameter(1, Codes.COOL_DOWN_TARGET, 400);
        plant.until(() -> !unit.zone(1).coolDown());
        boolean endedFirst =
                !unit.device.is(1, Mode.ON) && unit.zone(1).setpoint().intValue() != 90;
        plant.until(results::isDone);
        plant.run(2);

        assertThat(endedFirst && unit.changes.contains(new Change.OfMode(1, Mode.ON, true)))
                .isFalse();
    }

    @Test
    void aStopThatWaitsInVainForTheStatusStillPutsBack() {
        Unit unit = plant.add("sbc-t", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS);
        double before = unit.device.parameter(1, Codes.SETPOINT);
        unit.attach();
        plant.until(
                () -> unit.controller.module().equals(unit.settings().layout().lengths()));
        unit.with(Habit.APPLIES_CLEARED_OUTPUTS, Habit.REPORTS_STATIC_DIAGNOSIS, Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY);
        plant.run(1);

        unit.stop();

        assertThat(unit.changes).contains(new Change.OfParameter(1, Codes.SETPOINT, 0));
        assertThat(unit.device.parameter(1, Codes.SETPOINT)).isEqualTo(before);
    }

    @Test
    void aStreamOfCommandsAtMostDoublesTheTimeThatANewValueTakes() {
        Unit unit = plant.add("sbc-t", ModuleKind.PARAMETER);
        unit.device.setFirmwareLoop(Duration.ofMillis(300));
        unit.start();
        long alone = nanosUntilImagesFollow(unit, 60);

        var results = unit.submit(IntStream.range(1, 100)
                .mapToObj(value -> "{'write':'setpoint2','value':" + value + "}")
                .collect(Collectors.joining(",", "[", "]")));

        assertThat(nanosUntilImagesFollow(unit, 70)).isLessThan((long) (2.2 * alone));
        assertThat(results).isNotDone();
    }

    private long nanosUntilImagesFollow(Unit unit, int from) {
        long start = plant.ticker.nanos();
        for (int degrees = from; degrees < from + 3; degrees++) {
            BigDecimal expected = BigDecimal.valueOf(degrees);
            unit.device.holdTemperature(1, degrees);
            plant.until(() -> unit.zone(1).temperature().compareTo(expected) == 0);
        }
        return plant.ticker.nanos() - start;
    }

    @Test
    void writesAmidTheReadsOfTwoRoundsDoNotFakeTheSecondSetpoint() {
        Unit unit = plant.add("sbc-t", ModuleKind.PARAMETER);
        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 70);
        unit.device.setFirmwareLoop(Duration.ofMillis(20));
        unit.start();

        for (int millis = 0; millis < 2000; millis += 10) {
            unit.ok("{'write':'setpoint1','value':300}");
            plant.run(millis / 1000.0);
            unit.ok("{'write':'setpoint1','value':70}");
            plant.run(3);
        }

        assertNoImageShowsTheSecondSetpoint(unit);
    }

    @ParameterizedTest
    @MethodSource("exchanges")
    void anEditAmidTheReadsOfTheFirstRoundDoesNotFakeTheSecondSetpoint(int exchanges) {
        Unit unit = plant.add("sbc-t", ModuleKind.PARAMETER);
        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 70);
        unit.attach();
        plant.run(exchanges / 100.0);

        unit.device.setParameter(1, Codes.SETPOINT, 70);
        plant.run(3);
        unit.device.setParameter(1, Codes.SETPOINT, 90);
        plant.run(3);

        assertNoImageShowsTheSecondSetpoint(unit);
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aStopAmidACoolDownThatEndsAtOnceLeavesTheUnitOff(int millis) {
        Unit unit = late("sbc", COMBINED).start();
        unit.device.holdTemperature(1, 30);
        var result = unit.submit("{'write':'coolDown','value':true}");
        plant.run(0.05 + millis / 1000.0);
        unit.stop();

        assertThat(result).isDone();
        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aSwitchIsNotConfirmedWhileEarlierOutputsMayStillUndoIt(int millis) {
        Unit unit = late("sbc", COMBINED, Habit.APPLIES_EMPTY_BUFFER);
        unit.device.setRemote(false);
        unit.start();
        unit.device.setRemote(true);
        plant.until(() -> Boolean.TRUE.equals(unit.zone(1).remote()));
        plant.run(millis / 1000.0);

        unit.ok("{'write':'on','value':false}");
        unit.changes.clear();
        plant.run(2);

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
    }

    @ParameterizedTest
    @MethodSource("waysToRunOn")
    void aUnitThatIsToRunOnAsItsCoolDownEndsStaysOn(String command, int millis) {
        Unit unit = late("sbc", COMBINED, Habit.FINISHES_COOL_DOWN, Habit.SHOWS_END_OF_COOL_DOWN_FIRST)
                .start();
        unit.ok("{'write':'coolDown','value':true}");
        CompletableFuture<List<CommandResult>> results = unit.submit(command);
        plant.run(millis / 1000.0);

        unit.device.holdTemperature(1, 30);
        plant.until(results::isDone);
        plant.run(3);

        assertThat(results.join().get(0).message()).isNull();
        assertThat(unit.state()).containsExactly("80.0 [ON]");
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aStopAmidSwitchingOnNeverSwitchesOffAUnitThatCoolsDown(int millis) {
        Unit unit = late("sbc", COMBINED).start();
        unit.ok("{'write':'coolDown','value':true}");
        var unused = unit.submit("{'write':'on','value':true}");
        plant.run(millis / 1000.0);

        unit.stop();

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, false));
    }

    static Stream<Arguments> writesAndMoments() {
        return Stream.of("{'write':'setpoint1','value':90}", "{'write':'leakStop','value':false}")
                .flatMap(command -> IntStream.range(1, 12).mapToObj(step -> Arguments.of(command, 17 * step)));
    }

    @ParameterizedTest
    @MethodSource("writesAndMoments")
    void aWriteThatAStopTakesBackStaysTakenBack(String command, int millis) {
        Unit unit = late("sbc", COMBINED);
        unit.device.setMode(1, Mode.LEAK_STOP, true);
        unit.start();
        plant.run(2);
        var unused = unit.submit(command);
        plant.run(millis / 1000.0);

        unit.stop();

        assertThat(unit.state()).containsExactly("80.0 [ON, LEAK_STOP]");
    }

    @Test
    void aCoolDownThatEndsDuringAnEvacuationSwitchesOff() {
        Unit unit = late("sbc", COMBINED, Habit.SHOWS_END_OF_COOL_DOWN_FIRST).start();
        unit.sendAll("[{'write':'coolDown','value':true},{'action':'evacuate'}]");

        unit.device.holdTemperature(1, 30);
        plant.run(10);

        assertThat(unit.changes).hasSize(2);
    }

    @Test
    void switchingOffDuringACoolDownIsConfirmedOnlyOnceThatHasEnded() {
        Unit unit = late("sbc", COMBINED).start();
        unit.ok("{'write':'coolDown','value':true}");
        // Some firmware may show a unit that cools down as off.
        unit.device.setRemote(false);
        unit.device.setMode(1, Mode.ON, false);
        plant.run(1);
        unit.device.setRemote(true);
        plant.run(1);

        unit.ok("{'write':'on','value':false}");

        assertThat(unit.state()).containsExactly("80.0 []");
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aUnitThatIsChangedAmidTheReadsOfATakeoverGivesNoTemperatureInAWrongScale(int millis) {
        Unit unit = late("sbc-t", PROCESS);
        unit.device.setFirmwareLoop(Duration.ofMillis(5));
        unit.device.setRemote(false);
        unit.device.holdTemperature(1, 54);
        unit.attach();
        plant.until(unit.device::isOwned);
        plant.run(millis / 1000.0);

        unit.device.setParameter(1, Codes.UNIT, 0);
        plant.run(0.9 - millis / 1000.0);
        unit.device.setParameter(1, Codes.UNIT, 2);
        plant.run(5);

        assertThat(unit.images)
                .flatExtracting(ProcessImage::zones)
                .extracting(Zone::temperature)
                .filteredOn(Objects::nonNull)
                .isNotEmpty()
                .allMatch(shown -> shown.doubleValue() == 54);
    }

    @ParameterizedTest
    @MethodSource("millis")
    void aUnitThatIsChangedAndChangedBackGivesNoValueInAWrongScale(int millis) {
        Unit unit = late("ssc", COMBINED);
        unit.device.setFirmwareLoop(Duration.ofMillis(50));
        unit.device.setRemote(false);
        unit.start();
        plant.run(2);

        unit.device.setParameter(1, PRESSURE_UNIT, 1);
        plant.run(millis / 1000.0);
        unit.device.setMode(1, Mode.LEAK_STOP, true);
        plant.run(0.06);
        unit.device.setParameter(1, PRESSURE_UNIT, 0);
        plant.run(5);

        assertThat(unit.images)
                .flatExtracting(ProcessImage::zones)
                .extracting(zone -> String.valueOf(zone.pressure()))
                .contains("3.2")
                .isSubsetOf("3.2", "46", "null");
    }

    @ParameterizedTest
    @MethodSource("exchanges")
    void aChangeOfUnitThatAGapHeldUpLeavesTheConvertedSetpoint(int exchanges) {
        Unit unit = late("sbc", COMBINED);
        unit.onStop = OnStop.HOLD;
        unit.device.setAnswerLag(3);
        var unused = unit.start().submit("{'write':'0x1b','value':1}");
        plant.until(() -> unit.device.processModuleExits() > 0);
        long before = unit.statistics.exchanges();
        plant.until(() -> unit.statistics.exchanges() >= before + exchanges);

        unit.cut(() -> {});

        assertThat(unit.changes).isSubsetOf(new Change.OfParameter(1, Codes.UNIT, 1));
    }

    @ParameterizedTest
    @MethodSource("exchanges")
    void aSetpointThatBecomesEqualToTheSecondOneDoesNotShowThatAsSelected(int exchanges) {
        Unit unit = plant.add("sbc", ModuleKind.PARAMETER);
        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 79);
        long before = unit.start().statistics.exchanges();
        plant.until(() -> unit.statistics.exchanges() >= before + exchanges);

        unit.device.setParameter(1, Codes.SETPOINT, 79);
        plant.run(3);

        assertNoImageShowsTheSecondSetpoint(unit);
    }

    @Test
    void theLateRejectionOfTheOldSetpointByANewLimitDoesNotFailTheNextWrite() {
        Unit unit = late("sbc", COMBINED).start();
        plant.run(2);

        List<CommandResult> results =
                unit.sendAll("[{'write':'setpointLimitLow','value':90},{'write':'setpoint1','value':100}]");
        plant.run(2);

        assertThat(results).extracting(CommandResult::message).containsOnlyNulls();
        assertThat(unit.state()).containsExactly("100.0 [ON]");
    }

    @Test
    void aStoreThatFailsAfterEndingACoolDownDoesNotClaimThatNothingChanged() {
        Unit unit = late("sbc", COMBINED).start();
        unit.ok("{'write':'coolDown','value':true}");
        CompletableFuture<List<CommandResult>> results = unit.submit("{'write':'on','value':true,'persist':true}");
        plant.until(() -> !unit.device.is(1, Mode.COOLING_DOWN));

        unit.device.setRemote(false);
        plant.until(results::isDone);

        assertThat(results.join().get(0).reason().changedNothing()).isFalse();
    }
}
