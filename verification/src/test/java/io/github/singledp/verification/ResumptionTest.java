// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.EXTENDED_COMBINED;
import static io.github.singledp.simulator.Habit.APPLIES_CLEARED_OUTPUTS;
import static io.github.singledp.simulator.Habit.IGNORES_OPTIONAL_SERVICES;
import static io.github.singledp.simulator.Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY;
import static io.github.singledp.simulator.Habit.REPORTS_STATIC_DIAGNOSIS;
import static io.github.singledp.verification.VirtualPlant.EVERY_MODULE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Reason;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A station that is still in data exchange is never taken out of it. All these controllers would clear their state. */
class ResumptionTest {
    private final VirtualPlant plant = new VirtualPlant();

    private Unit held(String model, ModuleKind module, int zones) {
        Unit unit = plant.add(model, module, zones).with(APPLIES_CLEARED_OUTPUTS);
        unit.onStop = OnStop.HOLD;
        unit.decimals = module.hasChannel() ? null : 1;
        return unit;
    }

    private Unit held(String model, ModuleKind module) {
        return held(model, module, Models.named(model).isMultizone() ? 2 : 1);
    }

    private void restart(Unit unit) {
        plant.kill();
        plant.run(5);
        unit.start();
        plant.run(3);
    }

    @ParameterizedTest
    @MethodSource(EVERY_MODULE)
    void holdLastsThroughStopsKillsAndCutCables(String model, ModuleKind module) {
        Unit unit = held(model, module);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.start().stop();
        unit.start();
        restart(unit);
        unit.cut(() -> plant.run(60));

        assertThat(unit.device.processModuleExits()).isZero();
        assertThat(unit.changes).isEmpty();
        assertThat(unit.images)
                .flatExtracting(ProcessImage::zones)
                .noneMatch(zone -> Boolean.TRUE.equals(zone.setpointRejected()));
        assertThat(unit.ok("{'write':'setpoint1','value':90,'zone':1}")).hasToString("90.0");
    }

    @Test
    void aStationThatDropsOutAsItIsBeingResumedDoesNotGetItsHeldOutputs() {
        Unit unit = held("ssc", COMBINED).start();
        unit.onFound = () -> {
            unit.device.resetBusInterface();
            unit.device.forceDiagnosis(Set.of(Diagnosis.Flag.CONFIG_FAULT));
        };
        plant.kill();
        unit.attach();
        plant.until(() -> !unit.device.isOwned());
        plant.run(0.6);

        unit.device.forceDiagnosis(Set.of());
        unit.awaitGood();
        plant.run(3);

        assertThat(unit.state()).containsExactly("0.0 []");
    }

    @Test
    void aHeldSetpointIsNotShownWhenStaleInputsHidLocalMode() {
        Unit unit = held("sbc", ModuleKind.PROCESS)
                .with(Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY)
                .start();
        plant.run(2);
        unit.device.setConnected(false);
        plant.run(1);
        unit.device.setRemote(false);
        unit.device.setParameter(1, 0x21, 70);
        unit.images.clear();

        unit.device.setConnected(true);
        plant.run(10);

        assertThat(unit.images)
                .flatExtracting(ProcessImage::zones)
                .filteredOn(zone -> !zone.remote())
                .extracting(zone -> String.valueOf(zone.setpoint()))
                .contains("70.0")
                .doesNotContain("80.0");
    }

    @Test
    void aShortGapIsResumedWithoutHold() {
        Unit unit = plant.add("ssc", COMBINED).with(APPLIES_CLEARED_OUTPUTS).start();
        unit.cut(() -> {});

        assertThat(unit.device.processModuleExits()).isZero();
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"ssc, false", "ssc, true", "r2400, false", "r4000, true"})
    void whatTheOperatorChangedMeanwhileWinsWhileTheControllerIsInLocalMode(String model, boolean killed) {
        Unit unit = held(model, COMBINED).start();

        acrossAGap(unit, killed, () -> {
            unit.device.setRemote(false);
            unit.device.setParameter(unit.zones, 0x21, 70);
            unit.device.setMode(1, Mode.ON, false);
        });
        unit.device.setRemote(true);
        plant.run(2);

        assertThat(unit.zone(unit.zones).setpoint()).isEqualTo("70.0");
        assertThat(unit.zone(1).on()).isFalse();
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void inRemoteModeTheHeldSetpointGoesOnAndTheSwitchesAreAdopted(boolean killed) {
        Unit unit = held("ssc", COMBINED).start();

        acrossAGap(unit, killed, () -> {
            unit.device.setParameter(1, 0x21, 70);
            unit.device.setMode(1, Mode.ON, false);
        });

        assertThat(unit.zone(1).setpoint()).isEqualTo("80.0");
        assertThat(unit.changes).containsExactly(new Change.OfParameter(1, Codes.SETPOINT, 80));
    }

    private void acrossAGap(Unit unit, boolean killed, Runnable edit) {
        if (killed) {
            plant.kill();
            edit.run();
            restart(unit);
        } else {
            unit.cut(edit);
        }
    }

    @Test
    void aMasterThatStalledLooksBeforeItSends() {
        Unit unit = held("ssc", COMBINED).start();
        plant.ticker.sleepUntil(plant.ticker.nanos() + Duration.ofMinutes(1).toNanos());
        unit.device.setMode(1, Mode.ON, false);
        plant.run(5);

        assertThat(unit.zone(1).on()).isFalse();
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"autotune, 0", "autotune, 30", "evacuate, 0", "evacuate, 30"})
    void noOneShotFiresAgain(String action, int secondsAway) {
        Unit unit = held("ssc", COMBINED).start();
        unit.ok("{'action':'" + action + "'}");
        plant.kill();
        plant.run(secondsAway);
        unit.start();
        plant.run(30);

        assertThat(unit.changes).hasSize(1);
        assertThat(unit.zone(1).on()).isEqualTo(action.equals("autotune"));
    }

    @Test
    void aHeldStationWithoutRdInpIsResumedFromItsLastOutputs() {
        Unit unit = held("sbc", COMBINED);
        unit.device.setServesReadInputs(false);
        unit.start().cut(() -> {});

        assertThat(unit.device.processModuleExits()).isZero();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aSetpointThatNeverArrivedIsNotSentAfterTheGap() {
        Unit unit = held("sbc", ModuleKind.PROCESS);
        unit.device.setServesReadInputs(false);
        unit.start();
        unit.device.setConnected(false);
        assertThat(unit.send("{'write':'setpoint1','value':90}").ok()).isFalse();
        unit.cut(() -> {});

        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"{'action':'evacuate'}", "{'action':'autotune'}", "{'write':'secondSetpoint','value':true}"})
    void aSwitchThatNeverArrivedIsNotSentAfterTheGap(String command) {
        Unit unit = held("sbc", COMBINED).with(IGNORES_OPTIONAL_SERVICES).start();
        plant.run(2);
        unit.device.setConnected(false);

        assertThat(unit.send(command).ok()).isFalse();
        unit.cut(() -> {});

        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReadDuringATakeoverIsNotAnsweredFromTheImageBeforeIt(boolean servesReadInputs) {
        Unit unit = plant.add("sbc", ModuleKind.PROCESS);
        unit.device.setServesReadInputs(servesReadInputs);
        unit.start();
        unit.device.setRemote(false);
        plant.until(() -> unit.device.processModuleExits() > 0);
        unit.device.setParameter(1, Codes.UNIT, 1);

        assertThat(unit.ok("{'read':'temperature'}")).isEqualTo(unit.device.shown(1, Codes.TEMPERATURE));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSwitchThatArrivedWithoutAReplyIsTakenBackOnce(boolean active) {
        Unit unit = held("sbc", COMBINED).with(IGNORES_OPTIONAL_SERVICES);
        unit.device.setReactionTime(Duration.ofMillis(100));
        unit.device.setMode(1, Mode.LEAK_STOP, !active);
        unit.start();
        plant.run(2);
        unit.device.forceDiagnosis(Set.of(Diagnosis.Flag.PARAMETER_FAULT));

        assertThat(unit.send("{'write':'leakStop','value':" + active + "}").ok())
                .isFalse();
        unit.device.forceDiagnosis(Set.of());
        unit.awaitGood();
        plant.run(3);

        assertThat(unit.changes)
                .containsExactly(
                        new Change.OfMode(1, Mode.LEAK_STOP, active), new Change.OfMode(1, Mode.LEAK_STOP, !active));
    }

    static IntStream momentsOfATakeover() {
        return IntStream.range(0, 200).map(step -> 20 * step);
    }

    @ParameterizedTest
    @MethodSource("momentsOfATakeover")
    void outputsFromBeforeATakeoverAreNeverResumed(int millis) {
        Unit unit = held("r4000", COMBINED).with(IGNORES_OPTIONAL_SERVICES);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.start();
        unit.device.resetBusInterface();
        unit.device.setMode(1, Mode.SECOND_SETPOINT, false);
        plant.run(millis / 1000.0);
        unit.cut(() -> {});

        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("momentsOfATakeover")
    void aStationThatWaitsForItsFirstOutputsGetsThemAfterAKill(int millis) {
        Unit unit = plant.add("r4000", COMBINED, 2).with(REPORTS_STATIC_DIAGNOSIS, REFILLS_INPUTS_ON_OUTPUTS_ONLY);
        unit.device.setServesReadInputs(false);
        unit.attach();
        plant.run(millis / 1000.0);
        plant.kill();
        unit.attach();
        plant.run(20);

        assertThat(unit.image().reason()).isNull();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void anExternalTemperatureNeedsAWatchdogAndEndsWithTheStop() {
        Unit unit = held("ssc", EXTENDED_COMBINED).start();
        CommandResult refused = unit.send("{'write':'externalTemperature','value':60}");
        assertThat(refused.reason()).isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(refused.message()).contains("watchdog");
        unit.stop();

        unit.onStop = OnStop.HOLD_UNTIL_WATCHDOG;
        unit.start().ok("{'write':'externalTemperature','value':60}");
        unit.stop();
        assertThat(unit.device.isOwned()).isTrue();
        assertThat(unit.device.busTemperature()).isNull();
    }

    @Test
    void aRunWithoutHoldReleasesAHeldStation() {
        Unit unit = held("ssc", COMBINED).start();
        List<String> before = unit.state();
        unit.stop();
        unit.onStop = OnStop.RELEASE;
        unit.start().stop();

        assertThat(unit.device.isOwned()).isFalse();
        assertThat(unit.state()).isEqualTo(before);
    }

    /** The host's own start comes on top of this. */
    @Test
    void aBusOfHeldControllersIsBackInTheTimeOfOneSettling() {
        IntStream.range(0, 4).forEach(each -> plant.add("r4000", ModuleKind.COMBINED, 16).onStop = OnStop.HOLD);
        plant.units.forEach(Unit::start);
        plant.kill();
        plant.units.forEach(unit -> {
            unit.images.clear();
            unit.attach();
        });

        plant.run(1.5);

        assertThat(plant.units)
                .allSatisfy(unit -> assertThat(unit.zone(16).setpoint()).isEqualTo("285.0"));
    }
}
