// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.simulator.Habit.APPLIES_CLEARED_OUTPUTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Taking over slaves as they are really built. */
class FirmwareHabitsTest {
    private static final List<Habit> OF_THE_CHIP = List.of(
            APPLIES_CLEARED_OUTPUTS,
            Habit.APPLIES_CLEARED_OUTPUTS_IN_EXCHANGE,
            Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY,
            Habit.REPORTS_STATIC_DIAGNOSIS,
            Habit.FILLS_IMAGE_LATE,
            Habit.IGNORES_OPTIONAL_SERVICES);

    @ParameterizedTest
    @CsvSource({
        "ssc, COMBINED, 0",
        "ssc, PROCESS, 300",
        "sbc, COMBINED, 50",
        "r2400, COMBINED, 300",
        "r4000, PROCESS, 0"
    })
    void noCombinationOfHabitsChangesAnythingOrShowsAFalseValue(String model, ModuleKind module, int loopMillis) {
        for (int combination = 0; combination < 1 << OF_THE_CHIP.size(); combination++) {
            int bits = combination;
            Habit[] habits = OF_THE_CHIP.stream()
                    .filter(habit -> (bits >> OF_THE_CHIP.indexOf(habit) & 1) != 0)
                    .toArray(Habit[]::new);
            VirtualPlant plant = new VirtualPlant();
            Unit unit = plant.add(model, module).with(habits);
            unit.device.setFirmwareLoop(Duration.ofMillis(loopMillis));
            unit.device.setAnswerLag(0);
            unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
            unit.device.setMode(unit.zones, Mode.ON, unit.zones == 1);

            unit.start();
            plant.run(1);
            assertThat(unit.changes).as("%s", List.of(habits)).isEmpty();
            assertThat(unit.images).as("%s", List.of(habits)).allSatisfy(image -> {
                assertThat(image.reason()).isNull();
                assertThat(image.zone(1).temperature().doubleValue()).isEqualTo(unit.temperature(1));
                assertThat(image.zone(1).secondSetpoint()).isTrue();
            });
        }
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, true", "true, true"})
    void aSlaveThatIsSilentOnRdInpComesOnlineAndStaysHeldHoweverItCountsFrames(boolean stateless, boolean counts) {
        Set<Habit> habits = EnumSet.of(Habit.IGNORES_OPTIONAL_SERVICES, APPLIES_CLEARED_OUTPUTS);
        habits.addAll(stateless ? Set.of(Habit.DIAGNOSES_BY_FRAME_COUNT) : Set.of());
        habits.addAll(counts ? Set.of(Habit.COUNTS_IGNORED_REQUESTS) : Set.of());
        Unit unit = new VirtualPlant().add("ssc", COMBINED);
        unit.device.setHabits(habits);
        unit.onStop = OnStop.HOLD;

        assertThat(unit.start().zone(1).setpoint()).isEqualTo("80.0");
        unit.cut(() -> {});

        assertThat(unit.device.processModuleExits()).isZero();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aTuningGoesOnThoughTheImageIsFilledLate() {
        VirtualPlant plant = new VirtualPlant();
        Unit unit = plant.add("ssc", COMBINED).with(Habit.FILLS_IMAGE_LATE);
        unit.device.setMode(1, Mode.TUNING, true);

        assertThat(unit.start().zone(1).autotuning()).isTrue();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void anImageThatReallyIsAllZerosIsPublished() {
        Unit unit = new VirtualPlant().add("sbc", COMBINED);
        unit.device.holdTemperature(1, 0);
        unit.device.setMode(1, Mode.ON, false);

        assertThat(unit.start().zone(1).temperature()).isEqualTo("0.0");
    }

    @Test
    void exactBytesAreFoundWithoutAGsdFile() {
        Unit unit =
                new VirtualPlant().add("sbc", COMBINED).with(Habit.COMPARES_CONFIG_EXACTLY, Habit.NEEDS_DPV1_STATUS);

        assertThat(unit.start().zone(1).setpoint()).isEqualTo("80.0");
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 8", "6, 8", "2, 16"})
    void theModuleIsFoundHoweverFewZonesAreInUse(int inUse, int built) {
        Unit unit = new VirtualPlant().add("r2500", COMBINED, built);
        unit.zones = inUse;
        unit.moduleZones = inUse + inUse % 2;
        unit.device.setMode(built, Mode.ON, false);

        assertThat(unit.start().image().zones()).hasSize(inUse);
        assertThat(unit.controller.layout().moduleZones()).isEqualTo(built);
        assertThat(unit.changes).isEmpty();
    }
}
