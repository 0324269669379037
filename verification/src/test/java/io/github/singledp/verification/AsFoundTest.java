// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** onStop=asFound, with which every command of the command line runs. All firmware here clears its state. */
class AsFoundTest {

    private final VirtualPlant plant = new VirtualPlant();

    /** A unit in standby that an earlier process has left held, and our options for a command. */
    private Unit held(String model, ModuleKind module, int zones) {
        Unit unit = plant.add(model, module, zones).with(Habit.APPLIES_CLEARED_OUTPUTS);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        plant.kill();
        unit.onStop = OnStop.AS_FOUND;
        unit.module = ModuleKind.PARAMETER;
        return unit;
    }

    private void assertStaysAsItWas(Unit unit) {
        unit.stop();
        plant.run(5);
        assertThat(unit.device.isOwned()).isTrue();
        assertThat(unit.device.processModuleExits()).isZero();
        assertThat(unit.changes).isEmpty();
        assertThat(unit.knowledge.wasLeftChanged()).isFalse();
    }

    @ParameterizedTest
    @MethodSource(VirtualPlant.EVERY_MODULE)
    void aHeldStationIsReadInItsOwnModule(String model, ModuleKind module) {
        Unit unit = held(model, module, model.startsWith("r") ? 3 : 1);
        unit.decimals = 1;

        assertThat(unit.start().ok("{'read':'temperature','zone':1}")).hasToString("52.1");

        assertStaysAsItWas(unit);
    }

    @Test
    void aGapDoesNotEndTheHold() {
        Unit unit = held("ssc", ModuleKind.COMBINED, 1).start();

        unit.cut(() -> {});

        assertStaysAsItWas(unit);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.301, 0.303, 0.305, 0.307, 0.31, 0.32, 0.5, 1, 1.5})
    void norDoesAStopAtAnyMoment(double seconds) {
        Unit unit = held("ssc", ModuleKind.COMBINED, 1);
        unit.attach();

        plant.run(seconds);

        assertStaysAsItWas(unit);
    }

    @Test
    void theZonesCanBeCountedWithoutAConsumer() {
        Unit unit = held("r4000", ModuleKind.COMBINED, 3);
        unit.zones = 16;
        unit.moduleZones = 16;
        unit.consumes = false;
        unit.attach();

        assertThat(unit.sendAll(
                        "[{'read':'setpoint1','zone':3},{'read':'setpoint1','zone':4},{'read':'setpoint1','zone':5}]"))
                .extracting(CommandResult::reason)
                .containsExactly(null, Reason.INVALID_COMMAND, Reason.INVALID_COMMAND);
        assertStaysAsItWas(unit);
    }

    @ParameterizedTest
    @CsvSource({
        "PROCESS, true, ssc, without the option decimals",
        "COMBINED, false, ssc, cannot be learnt",
        "COMBINED, true, r4000, none of model=r4000"
    })
    void whatCannotBeResumedIsLeftAlone(ModuleKind module, boolean tellsOutputs, String model, String reason) {
        Unit unit = held("ssc", module, 1);
        unit.device.setServesReadInputs(tellsOutputs);
        unit.model = Models.named(model);
        unit.moduleZones = unit.model.moduleSizes().get(0);

        assertThat(unit.start().image().reason()).contains(reason, "singledp release");

        assertStaysAsItWas(unit);
    }

    @Test
    void aWriteThatNeedsAnotherModuleIsRefused() {
        Unit unit = held("ssc", ModuleKind.COMBINED, 1).start();

        assertThat(unit.send("{'write':'unit','value':1}").message()).contains("singledp release");

        assertStaysAsItWas(unit);
    }

    @ParameterizedTest
    @EnumSource(names = {"PARAMETER", "COMBINED"})
    void aStationThatWasFreeIsReleased(ModuleKind module) {
        Unit unit = plant.add("ssc", module);
        unit.onStop = OnStop.AS_FOUND;

        unit.start().stop();

        assertThat(unit.device.isOwned()).isFalse();
    }

    @Test
    void whatAReleaseCannotPutBackIsNoted() {
        Unit unit = held("ssc", ModuleKind.COMBINED, 1);
        unit.onStop = OnStop.RELEASE;

        unit.start().stop();

        assertThat(unit.knowledge.wasFoundHeld()).isTrue();
        assertThat(unit.knowledge.wasLeftChanged()).isTrue();
    }
}
