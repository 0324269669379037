// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Controllers that break an assumption. The outputs only hold what a controller had, or what a user asked for. */
class CautionTest {

    private final VirtualPlant plant = new VirtualPlant();

    @Test
    void aHeldUnitThatDropsBadTelegramsIsResumedAndCanBeSwitchedOff() {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).with(Habit.DROPS_TELEGRAM);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        plant.kill();

        assertThat(unit.start().send("{'write':'setpoint1','value':450}").reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        unit.ok("{'write':'on','value':false}");

        assertThat(unit.changes).containsExactly(new Change.OfMode(1, Mode.ON, false));
    }

    @Test
    void aSetpointThatALimitHasMovedIsLeftOutWhileItCannotBeRead() {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED)
                .with(Habit.LIMITS_MOVE_SETPOINT, Habit.DROPS_TELEGRAM)
                .start();
        plant.run(2);

        unit.ok("{'write':'setpointLimitLow','value':90}");
        plant.run(1.5);

        assertThat(unit.zone(1).setpoint()).isNull();
    }

    @Test
    void aHeldSetpointThatIsRejectedAfterAChangeOfUnitIsNotPutBack() {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).with(Habit.SHOWS_TENTHS_IN_CHANNEL);
        unit.onStop = OnStop.HOLD;
        unit.start().device.setRemote(false);
        plant.run(2);
        unit.device.setConnected(false);
        plant.run(1);
        unit.device.setParameter(1, Codes.UNIT, 1);
        unit.device.setRemote(true);

        unit.device.setConnected(true);
        plant.run(10);

        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aHeldSetpointIsNotPutBackInTheScaleOfTheChannel() {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED);
        unit.device.setParameter(1, Codes.UNIT, 0);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        plant.kill();

        unit.with(Habit.SHOWS_TENTHS_IN_CHANNEL).start();
        plant.run(10);

        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBINED", "PROCESS"})
    void aSetpointBeyondTheLimitsIsNeverSent(ModuleKind module) {
        Unit unit = plant.add("sbc", module).with(Habit.CLAMPS_SETPOINT).start();

        assertThat(unit.send("{'write':'setpoint1','value':400.1}").reason()).isEqualTo(Reason.OUT_OF_RANGE);

        assertThat(unit.device.hasRejectedSetpointSince(1, 0)).isFalse();
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBINED", "PROCESS"})
    void aRejectionAfterSendingLeavesTheOutcomeOpenAndIsTakenBack(ModuleKind module) {
        Unit unit = plant.add("sbc", module).with(Habit.CLAMPS_SETPOINT).start();
        unit.ok("{'write':'setpoint1','value':90}");
        unit.device.setParameter(1, Codes.HIGHEST, 100);

        assertThat(unit.send("{'write':'setpoint1','value':150}").reason()).isEqualTo(Reason.DEVICE_ERROR);
        plant.run(2);

        assertThat(unit.state()).containsExactly("90.0 [ON]");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 50, 150, 250})
    void aSetpointOutsideItsOwnLimitsDoesNotFailTheFirstWrite(int reactionMillis) {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED);
        unit.device.setParameter(1, Codes.LOWEST, 90);
        unit.device.setReactionTime(Duration.ofMillis(reactionMillis));

        unit.start().ok("{'write':'setpoint1','value':100}");
        plant.run(2);

        assertThat(unit.changes).containsExactly(new Change.OfParameter(1, Codes.SETPOINT, 100));
    }

    private Unit withTenthsInTheChannelAlone(ModuleKind module) {
        Unit unit = plant.add("ssc", module).with(Habit.SHOWS_TENTHS_IN_CHANNEL);
        unit.device.setParameter(1, Codes.UNIT, 0);
        unit.device.setParameter(1, Codes.SETPOINT, 30);
        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 25);
        unit.device.holdTemperature(1, 28);
        return unit;
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBINED", "PROCESS"})
    void aChannelInAnotherScaleThanTheImageKeepsUsOut(ModuleKind module) {
        Unit unit = withTenthsInTheChannelAlone(module).start();
        plant.run(60);

        assertThat(unit.images)
                .allSatisfy(image -> assertThat(image.reason()).contains("28.0", "2.8", "module=parameter"));
        assertThat(unit.changes).isEmpty();
        assertThat(unit.device.processModuleExits())
                .as("two looks, and then one in 10 s or so")
                .isBetween(4L, 7L);
    }

    @ParameterizedTest
    @CsvSource({"APPLIES_CLEARED_OUTPUTS, true", "SWITCHES_OFF_ON_LEAVING, true", "SWITCHES_OFF_ON_LEAVING, false"})
    void firmwareThatALookMayChangeIsNotLookedAtAgain(Habit habit, boolean onAtFirst) {
        Unit unit = withTenthsInTheChannelAlone(ModuleKind.COMBINED).with(Habit.SHOWS_TENTHS_IN_CHANNEL, habit);
        unit.device.setMode(1, Mode.ON, onAtFirst);
        unit.start();
        plant.run(10);
        unit.device.setMode(1, Mode.ON, true);
        unit.changes.clear();
        plant.run(60);

        assertThat(unit.changes).isEmpty();
    }

    @Test
    void anExternalSensorDoesNotHideThat() {
        Unit unit = withTenthsInTheChannelAlone(ModuleKind.COMBINED);
        unit.device.showExternalSensor(90.0);

        assertThat(unit.start().image().reason()).contains("returnTemperature as 26.0", "2.6");
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBINED", "PROCESS"})
    void withoutRdInpThatShowsAfterTheFirstOutputsWhichArePutBack(ModuleKind module) {
        Unit unit = withTenthsInTheChannelAlone(module);
        unit.onStop = OnStop.HOLD;
        unit.device.setServesReadInputs(false);
        unit.start();
        plant.run(60);

        assertThat(unit.images).allMatch(image -> image.quality() == Quality.OFFLINE);
        assertThat(unit.changes)
                .containsExactly(
                        new Change.OfParameter(1, Codes.SETPOINT, 300), new Change.OfParameter(1, Codes.SETPOINT, 30));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 2, 2.5, 3, 3.5, 4, 4.5})
    void anEvacuationThatEndsDuringATakeoverIsNotTakenForTheEmptyBuffer(double seconds) {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED)
                .with(Habit.APPLIES_EMPTY_BUFFER)
                .start();
        unit.ok("{'action':'evacuate'}");
        plant.run(seconds);

        unit.device.resetBusInterface();
        plant.run(15);

        assertThat(unit.state()).containsExactly("80.0 []");
    }

    @Test
    void anEvacuationIsWatchedToItsEndOnFirmwareThatHasActedOnItsEmptyBufferBefore() {
        Unit unit = plant.add("sbc-t", ModuleKind.PROCESS)
                .with(Habit.APPLIES_EMPTY_BUFFER, Habit.DROPS_TELEGRAM)
                .start();
        unit.device.setParameter(1, Codes.LOWEST, 20);
        unit.ok("{'action':'evacuate'}");
        unit.changes.clear();

        unit.device.resetBusInterface();
        plant.run(15);

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
        assertThat(unit.state()).containsExactly("80.0 []");
    }

    @Test
    void aStopDoesNotPutBackThroughAnImageOfAnotherScale() {
        Unit unit = withTenthsInTheChannelAlone(ModuleKind.COMBINED)
                .with(Habit.SHOWS_TENTHS_IN_CHANNEL, Habit.APPLIES_CLEARED_OUTPUTS);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.start().stop();

        assertThat(unit.device.parameter(1, Codes.SETPOINT)).isEqualTo(30);
    }

    @ParameterizedTest
    @EnumSource(names = {"FINISHES_COOL_DOWN", "SHOWS_END_OF_COOL_DOWN_FIRST"})
    void aCoolDownThatHasJustEndedDoesNotStartAgainAfterAnEvacuation(Habit habit) {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED).with(habit).start();
        unit.ok("{'write':'coolDown','value':true}");
        unit.ok("{'action':'evacuate'}");
        plant.run(4.8);
        unit.ok("{'write':'setpointLimitLow','value':10}");
        unit.changes.clear();

        unit.device.setParameter(1, Codes.COOL_DOWN_TARGET, 400);
        plant.run(0.03);
        unit.device.setParameter(1, Codes.COOL_DOWN_TARGET, 40);
        plant.run(3);

        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9})
    void aCoolDownThatEndsJustBeforeTheImageIsFilledLeavesTheUnitOff(double seconds) {
        Unit unit =
                plant.add("sbc", ModuleKind.COMBINED).with(Habit.FILLS_IMAGE_LATE, Habit.SHOWS_END_OF_COOL_DOWN_FIRST);
        unit.device.setMode(1, Mode.COOLING_DOWN, true);
        unit.attach();
        plant.until(() -> unit.controller.module().inputBytes() > 8);
        plant.run(seconds);

        unit.device.setParameter(1, Codes.COOL_DOWN_TARGET, 400);
        plant.run(10);

        assertThat(unit.changes).isEmpty();
    }

    @Test
    void cancellingACoolDownThatHasJustEndedLeavesTheUnitOff() {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED)
                .with(Habit.SHOWS_END_OF_COOL_DOWN_FIRST)
                .start();
        unit.ok("{'write':'coolDown','value':true}");
        unit.ok("{'write':'setpointLimitLow','value':10}");
        unit.device.setParameter(1, Codes.COOL_DOWN_TARGET, 400);
        plant.run(0.05);

        unit.ok("{'write':'coolDown','value':false}");
        plant.run(3);

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
    }

    @Test
    void cancellingACoolDownDoesNotSwitchOnAfterAnEvacuation() {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED)
                .with(Habit.FINISHES_COOL_DOWN)
                .start();
        unit.ok("{'write':'coolDown','value':true}");
        unit.ok("{'action':'evacuate'}");
        plant.run(4);

        CommandResult result = unit.send("{'write':'coolDown','value':false}");
        plant.run(3);

        assertThat(result.reason()).isEqualTo(Reason.NOT_POSSIBLE);

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
    }

    @Test
    void aSetpointThatALimitHasMovedIsLeftOutWhileCommandsKeepItFromBeingRead() {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED)
                .with(Habit.LIMITS_MOVE_SETPOINT)
                .start();

        unit.ok("{'write':'setpointLimitLow','value':90}");
        unit.ok("{'write':'leakStop','value':true}");

        assertThat(unit.zone(1).setpointRejected()).isTrue();
        assertThat(unit.zone(1).setpoint()).isNull();
    }

    @Test
    void theWaitForTheStatusBeginsAnewOnTheReturnToRemote() {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED);
        unit.device.setRemote(false);
        unit.attach();
        plant.until(() -> unit.controller.module().inputBytes() > 8);
        plant.run(0.6);
        List<Bytes> outputs = new ArrayList<>();
        unit.device.observeOutputs(outputs::add);

        unit.device.setRemote(true);
        plant.run(0.3);

        assertThat(outputs).isEmpty();
        assertThat(unit.awaitGood().zone(1).remote()).isTrue();
    }

    @Test
    void aWriteIsNotRetriedAfterAStopHasGivenItsResult() {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED).start();
        unit.device.setConnected(false);
        CompletableFuture<List<CommandResult>> result = unit.submit("{'write':'leakStop','value':true}");
        plant.until(() -> unit.statistics.timeouts() > 0);
        List<Boolean> sentAfterResult = new ArrayList<>();
        unit.device.observeOutputs(image -> {
            if (!image.isEmpty() && (image.unsigned(2) & 0x08) != 0) {
                sentAfterResult.add(result.isDone());
            }
        });
        unit.device.setConnected(true);

        unit.stop();

        assertThat(sentAfterResult).containsExactly(false);
    }

    @ParameterizedTest
    @EnumSource(names = {"RELEASE", "HOLD", "HOLD_UNTIL_WATCHDOG"})
    void aUnitIsChangedInTheParameterModule(OnStop onStop) {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).with(Habit.CLAMPS_SETPOINT, Habit.APPLIES_CLEARED_OUTPUTS);
        unit.onStop = onStop;
        unit.device.setReactionTime(Duration.ofMillis(200));

        unit.start().ok("{'write':'unit','value':1}");

        assertThat(unit.ok("{'read':'setpoint1'}")).hasToString("176");
        assertThat(unit.state()).containsExactly("176.0 [ON]");
        assertThat(unit.images).allMatch(image -> image.quality() == Quality.GOOD);
    }

    @ParameterizedTest
    @EnumSource(names = {"SECOND_SETPOINT", "TUNING", "COOLING_DOWN"})
    void butNotWhileLeavingCouldEndSomething(Mode mode) {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED);
        unit.device.setMode(1, mode, true);

        CommandResult result = unit.start().send("{'write':'unit','value':1}");

        assertThat(result.reason()).isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(unit.device.processModuleExits()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"NAMES_NO_MASTER, never names its master", "IGNORES_UNLOCK, ignores an unlock"})
    void aStationThatBreaksTheStandardGetsAReasonThatSaysHow(Habit habit, String reason) {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).with(habit).start();
        plant.run(30);

        assertThat(unit.images).allSatisfy(image -> assertThat(image.reason()).contains(reason));
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aUnitOfPressureIsChangedWithoutLeaving() {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).start();

        unit.ok("{'write':'pressureUnit','value':1}");
        plant.run(2);

        assertThat(unit.zone(1).pressure()).isEqualTo("46");
        assertThat(unit.device.processModuleExits()).isZero();
    }

    @Test
    void aStandbyThatTheTakeoverCouldNotSeeIsNotEndedByAPutBack() {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED).with(Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY);
        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 80);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.attach();
        plant.until(() -> unit.device.processModuleExits() > 0);

        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 30);

        assertThat(unit.awaitGood().zone(1).secondSetpoint()).isTrue();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void anEditDuringALostTakeoverIsNotTakenForOurDoing() {
        Unit unit = plant.add("sbc", ModuleKind.COMBINED);
        unit.onStop = OnStop.HOLD;
        unit.attach();
        plant.until(() -> unit.controller.module().inputBytes() > 8);
        plant.run(0.5);

        unit.cut(() -> unit.device.setParameter(1, Codes.SETPOINT, 70));

        assertThat(unit.device.processModuleExits()).isOne();
        assertThat(unit.changes).isEmpty();
    }

    /** The station waits in data exchange for its first outputs, and its fault is gone by the next telegram. */
    @ParameterizedTest
    @CsvSource({"0, 0.35", "0.36, 0"})
    @SuppressWarnings("ReferenceEquality") // The next diagnosis may say the same.
    void aLateRefusalEndsTheModuleWithTheUsualPause(double soundSeconds, double faultySeconds) {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED)
                .with(
                        Habit.APPLIES_CLEARED_OUTPUTS_IN_EXCHANGE,
                        Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY,
                        Habit.REPORTS_STATIC_DIAGNOSIS);
        unit.device.setFirmwareLoop(Duration.ofMillis(50));
        unit.attach();
        plant.until(() -> unit.controller.module().inputBytes() > 8);
        plant.until(() -> unit.statistics.diagnosis().has(Flag.STATIC_DIAGNOSIS));
        plant.run(soundSeconds);

        unit.device.forceDiagnosis(Set.of(Flag.PARAMETER_FAULT));
        plant.run(faultySeconds);
        Diagnosis earlier = unit.statistics.diagnosis();
        plant.until(() -> unit.statistics.diagnosis() != earlier);
        unit.device.forceDiagnosis(Set.of());
        unit.awaitGood();

        assertThat(unit.device.processModuleExits()).isOne();
        assertThat(unit.changes).isEmpty();
    }
}
