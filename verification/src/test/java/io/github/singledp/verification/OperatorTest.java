// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PROCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.command.SetpointRange;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an operator, or the controller itself, changes beside us stands. */
class OperatorTest {
    private final VirtualPlant plant = new VirtualPlant();

    private Unit held(String model, ModuleKind module) {
        Unit unit = plant.add(model, module);
        unit.onStop = OnStop.HOLD;
        return unit;
    }

    private void atTheKeypad(Unit unit, Runnable edit) {
        unit.device.setRemote(false);
        plant.run(1);
        edit.run();
        plant.run(3);
        unit.device.setRemote(true);
        plant.run(2);
    }

    @Test
    void aLimitThatIsLoweredAtTheKeypadKeepsTheNextSetpointOffTheWire() {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.CLAMPS_SETPOINT).start();
        unit.ok("{'write':'setpoint1','value':90}");
        atTheKeypad(unit, () -> unit.device.setParameter(1, Codes.HIGHEST, 100));
        unit.changes.clear();

        assertThat(unit.send("{'write':'setpoint1','value':150}").reason()).isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"PROCESS, true", "PROCESS, false", "COMBINED, true", "COMBINED, false"})
    void aStatusFromBeforeTheWriteConfirmsNothing(ModuleKind module, boolean on) {
        Unit unit = plant.add("ssc", module);
        unit.device.setFirmwareLoop(Duration.ofMillis(300));
        String write = "{'write':'on','value':" + on + "}";
        unit.start().ok(write);
        unit.device.setRemote(false);
        unit.device.setMode(1, Mode.ON, !on);

        assertThat(unit.send(write).reason()).isEqualTo(Reason.TIMEOUT);
    }

    @Test
    void aLimitThatARejectionHasShownToBeOldIsReadAnew() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.ok("{'write':'setpoint1','value':90}");
        unit.device.setParameter(1, Codes.HIGHEST, 100);

        assertThat(unit.send("{'write':'setpoint1','value':150}").reason()).isEqualTo(Reason.DEVICE_ERROR);
        assertThat(unit.send("{'write':'setpoint1','value':150}").reason()).isEqualTo(Reason.OUT_OF_RANGE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aValueIsStoredAgainOnceAnOperatorMayHaveStoredAnother(boolean byRestart) {
        Unit unit = plant.add("ssc", COMBINED).start();
        String store = "{'write':'xpHeating','value':7,'persist':true}";
        unit.ok(store);
        if (byRestart) {
            unit.stop();
            unit.start();
        } else {
            atTheKeypad(unit, () -> {});
        }

        unit.ok(store);

        assertThat(unit.stores()).isEqualTo(2);
    }

    @Test
    void aResolutionThatIsChangedAtTheKeypadIsNotRoundedTo() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.ok("{'write':'setpoint2','value':40.5}");
        atTheKeypad(unit, () -> unit.device.setParameter(1, Codes.UNIT, 0));
        unit.changes.clear();

        assertThat(unit.send("{'write':'setpoint2','value':50.5}").reason()).isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void withoutRdInpAZoneThatWasSwitchedOffInAGapIsSwitchedOffAgain() {
        Unit unit = held("ssc", COMBINED);
        unit.device.setServesReadInputs(false);
        unit.start();

        unit.cut(() -> unit.device.setMode(1, Mode.ON, false));

        assertThat(unit.device.is(1, Mode.ON)).isFalse();
        assertThat(unit.logged()).contains("did not match the switches of zone [1]");
    }

    @Test
    void withoutRdInpAGapInWhichNothingHappenedGivesNoSuchWarning() {
        Unit unit = held("ssc", COMBINED);
        unit.device.setServesReadInputs(false);

        unit.start().cut(() -> {});

        assertThat(unit.logged()).doesNotContain("did not match");
    }

    @ParameterizedTest
    @CsvSource({"COMBINED, 1", "COMBINED, ", "PROCESS, 1", "PROCESS, "})
    void anEvacuationThatBeganInAGapRunsToItsEnd(ModuleKind module, Integer decimals) {
        Unit unit = held("ssc", module);
        unit.decimals = decimals;
        unit.start();
        plant.kill();
        unit.device.setMode(1, Mode.EVACUATING, true);
        List<Bytes> sent = new ArrayList<>();
        unit.device.observeOutputs(outputs -> {
            if (!outputs.isEmpty() && unit.device.is(1, Mode.EVACUATING)) {
                sent.add(outputs);
            }
        });

        unit.attach();
        plant.until(() -> !unit.device.is(1, Mode.EVACUATING));
        plant.run(10);

        assertThat(sent).isEmpty();
        assertThat(unit.zone(1).on()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aUnitThatIsSwitchedOnInAGapAfterOurEvacuationStaysOnOnlyInLocalMode(boolean local) {
        Unit unit = held("ssc", COMBINED).start();
        unit.ok("{'action':'evacuate'}");

        unit.cut(() -> {
            plant.run(6);
            unit.device.setMode(1, Mode.ON, true);
            unit.device.setRemote(!local);
        });
        unit.device.setRemote(true);
        plant.run(2);

        assertThat(unit.device.is(1, Mode.ON)).isEqualTo(local);
    }

    @ParameterizedTest
    @MethodSource("tenths")
    void aWriteOfThePresentUnitDoesNotUndoAChangeAtTheKeypadDuringAGap(int exchanges) {
        Unit unit = held("ssc", COMBINED);
        unit.device.setAnswerLag(2);
        unit.start();
        plant.run(2);
        var unused = unit.submit("{'write':'0x1b','value':2}");
        long until = plant.bus.requests() + exchanges;
        plant.until(() -> plant.bus.requests() >= until);

        unit.cut(() -> unit.device.setParameter(1, Codes.UNIT, 0));

        assertThat(unit.device.parameter(1, Codes.UNIT)).isZero();
    }

    @Test
    void aReadWaitsForTheEndOfAForeignEvacuation() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setMode(1, Mode.EVACUATING, true);

        assertThat(unit.start().send("{'read':'xpHeating'}").message()).contains("end of the evacuation");
    }

    @Test
    void anEditAtTheKeypadDuringAnEvacuationStands() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setMode(1, Mode.EVACUATING, true);
        unit.start();
        unit.device.setRemote(false);
        plant.run(0.2);
        unit.device.setParameter(1, Codes.SETPOINT, 66);
        unit.device.setRemote(true);
        plant.run(2);
        assertThat(unit.zone(1).setpoint()).isNull();

        plant.until(() -> !unit.device.is(1, Mode.EVACUATING));
        plant.run(8);

        assertThat(unit.state()).containsExactly("66.0 []");
    }

    @Test
    void anEvacuationThatIsStartedAtTheKeypadDoesNotStartAgainInRemoteMode() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setServesReadInputs(false);
        unit.start().device.setRemote(false);
        plant.run(1);
        unit.device.setMode(1, Mode.EVACUATING, true);
        plant.run(0.5);
        unit.device.setRemote(true);
        plant.run(60);

        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.EVACUATING, true));
        assertThat(unit.zone(1).evacuating()).isFalse();
    }

    static IntStream tenths() {
        return IntStream.range(0, 10);
    }

    @ParameterizedTest
    @MethodSource("tenths")
    void anEditInLocalModeEndsAPutBackThroughTheImage(int tenths) {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.APPLIES_EMPTY_BUFFER);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        AtomicBoolean hadOutputs = new AtomicBoolean();
        unit.device.observeOutputs(outputs -> hadOutputs.set(!outputs.isEmpty()));
        unit.attach();
        plant.until(hadOutputs::get);
        plant.run(tenths / 10.0);

        atTheKeypad(unit, () -> unit.device.setParameter(1, Codes.SETPOINT, 66));

        assertThat(unit.device.parameter(1, Codes.SETPOINT)).isEqualTo(66);
    }

    @Test
    void aStopThatMeetsLocalModeLeavesNoStationHeld() {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.device.setMode(1, Mode.ON, false);
        unit.start();
        var stopped = plant.master.detach(unit.address);
        plant.until(() -> !unit.changes.isEmpty());

        unit.device.setRemote(false);
        plant.until(stopped::isDone);

        assertThat(unit.device.isOwned()).isFalse();
        assertThat(unit.logged()).contains("this is not put back");
    }

    @Test
    void heatingThatAnAlarmMayHaveEndedIsNotPutBackThroughTheImageEither() {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.device.setAlarmBits(1, 1 << 5);
        double setpoint = unit.device.parameter(1, Codes.SETPOINT);

        unit.start().stop();

        assertThat(unit.state()).containsExactly(setpoint + " [SECOND_SETPOINT]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterALossOnlyAUnitThatIsOffIsSaidToHaveDroppedItsState(boolean off) {
        Unit unit = plant.add("ssc", COMBINED).start();

        unit.cut(() -> {
            plant.run(3);
            unit.device.setParameter(1, Codes.SETPOINT, 66);
            unit.device.setMode(1, Mode.ON, !off);
        });

        assertThat(unit.logged().contains("dropped its state")).isEqualTo(off);
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"70, false", "90, true"})
    void withoutAChannelLeavingStandbyIsHeldAgainstMaxSetpoint(int most, boolean allowed) {
        Unit unit = plant.add("ssc", PROCESS);
        unit.permissions = new Permissions(false, new SetpointRange(null, BigDecimal.valueOf(most)), null);
        unit.device.setParameter(1, Codes.SETPOINT, 80);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);

        var result = unit.start().send("{'write':'secondSetpoint','value':false}");

        assertThat(result.reason()).isEqualTo(allowed ? null : Reason.OUT_OF_RANGE);
        assertThat(unit.device.is(1, Mode.SECOND_SETPOINT)).isEqualTo(!allowed);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void theResultOfASwitchIsItsNewState(boolean on, boolean persist) {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setMode(1, Mode.ON, !on);

        assertThat(unit.start().ok("{'write':'on','value':%s,'persist':%s}".formatted(on, persist)))
                .isEqualTo(on);
    }
}
