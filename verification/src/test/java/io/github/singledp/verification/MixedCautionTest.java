// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Like the core's {@code CautionTest}, where that takes an Elotech or a second master's station. */
class MixedCautionTest {

    private final VirtualPlant plant = new VirtualPlant();

    @ParameterizedTest
    @MethodSource(VirtualPlant.EVERY_IMAGE)
    void gapsAndRestartsNeverPutAnotherSetpointOnTheWire(String model, ModuleKind module) {
        Unit unit = plant.add(model, module).with(Habit.CLAMPS_SETPOINT, Habit.READS_SETPOINT_UNSIGNED);
        unit.onStop = OnStop.HOLD;
        unit.decimals = 1;
        Set<Integer> sent = new HashSet<>();
        unit.device.observeOutputs(image -> {
            if (!image.isEmpty()) {
                sent.add(image.signed16(0));
            }
        });

        unit.start().cut(() -> {});
        unit.stop();
        plant.kill();
        unit.start();

        assertThat(sent).containsExactly(unit.model.isMultizone() ? 2100 : 800);
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aStoreOfTheSetpointThatALimitHasMovedByTenthsReachesTheEeprom() {
        Unit unit = plant.add("r2400", ModuleKind.COMBINED)
                .with(Habit.SHOWS_WHOLE_DEGREES, Habit.LIMITS_MOVE_SETPOINT)
                .start();
        unit.ok("{'write':'setpoint1','value':200.2,'zone':1}");
        unit.ok("{'write':'setpointLimitHigh','value':200,'zone':1}");
        plant.run(3);

        unit.ok("{'write':'setpoint1','value':200,'zone':1,'persist':true}");

        assertThat(unit.device.stored(1, Codes.SETPOINT)).isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({"ssc, 0", "ssc, 250", "r2400, 0", "r4000, 250"})
    void whatAnEmptyBufferClearsAtTheStartIsPutBack(String model, int reactionMillis) {
        Unit unit = plant.add(model, ModuleKind.COMBINED).with(Habit.APPLIES_EMPTY_BUFFER);
        unit.device.setReactionTime(Duration.ofMillis(reactionMillis));
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        List<String> before = unit.state();

        unit.start();
        plant.run(2);

        assertThat(unit.state()).isEqualTo(before);
        assertThat(unit.device.stored(1, Codes.SETPOINT)).isEqualTo(unit.model.isMultizone() ? 210.0 : null);
        assertThat(unit.logged()).contains("WARN", "module=parameter");
    }

    @Test
    void tenthsDoNotOutliveAWriteInTheParameterModule() {
        Unit unit = plant.add("r2400", ModuleKind.COMBINED).with(Habit.SHOWS_WHOLE_DEGREES);
        unit.start().ok("{'write':'setpoint1','value':180.4,'zone':1}");
        unit.stop();
        unit.module = ModuleKind.PARAMETER;
        unit.start().ok("{'write':'setpoint1','value':180,'zone':1}");
        unit.stop();
        unit.module = ModuleKind.COMBINED;

        assertThat(unit.start().zone(1).setpoint()).isEqualTo("180.0");
    }

    @Test
    void tenthsOutliveAWriteThatLocalModeCutsShort() {
        Unit unit = plant.add("r4000", ModuleKind.PROCESS).with(Habit.SHOWS_WHOLE_DEGREES);
        unit.start().ok("{'write':'setpoint1','value':180.4,'zone':1}");

        unit.device.setRemote(false);
        assertThat(unit.send("{'write':'setpoint1','value':200,'zone':1}").ok()).isFalse();
        plant.run(5);
        unit.device.setRemote(true);
        plant.run(5);

        assertThat(unit.device.parameter(1, Codes.SETPOINT)).isEqualTo(180.4);
    }

    @ParameterizedTest
    @CsvSource({"RELEASE, true", "RELEASE, false", "HOLD, true", "HOLD, false"})
    void tenthsOutliveARoute(OnStop onStop, boolean servesReadInputs) {
        Unit unit = plant.add("r2400", ModuleKind.COMBINED).with(Habit.SHOWS_WHOLE_DEGREES);
        unit.onStop = onStop;
        unit.device.setServesReadInputs(servesReadInputs);
        unit.start().ok("{'write':'setpoint1','value':180.4,'zone':1}");

        unit.stop();

        assertThat(unit.start().zone(1).setpoint()).isEqualTo("180.4");
        assertThat(unit.changes)
                .containsExactly(
                        new Change.OfParameter(1, Codes.SETPOINT, 180.4), new Change.Stored(1, Codes.SETPOINT));
    }

    @ParameterizedTest
    @EnumSource(names = {"DROPS_TELEGRAM", "LIMITS_MOVE_SETPOINT"})
    void aRejectedSetpointThatAnEarlierReleaseLeftInTheOutputsIsReplaced(Habit habit) {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).with(habit);
        unit.onStop = OnStop.HOLD;
        GatewayStation earlierRelease = new GatewayStation(plant.master, unit.address) {
            @Override
            public boolean wantsWatchdog() {
                return false;
            }
        };
        earlierRelease.exchange(unit.settings().layout().lengths(), Bytes.hex("83 00 01 80 01 10 00 10 00 00 00"), 0);
        plant.run(2);
        plant.kill();

        unit.start().awaitGood();
        plant.run(3);

        assertThat(unit.zone(1).setpoint()).isEqualTo("80.0");
        assertThat(unit.zone(1).setpointRejected()).isFalse();
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("io.github.singledp.verification.LateFirmwareTest#millis")
    void aSetpointIsStoredEvenIfTheTakeoverHasJustRoundedIt(int millis) {
        Unit unit = plant.add("r4000", ModuleKind.PROCESS).with(Habit.SHOWS_WHOLE_DEGREES);
        unit.device.setReactionTime(Duration.ofMillis(200));
        unit.device.setFirmwareLoop(Duration.ofMillis(300));
        unit.device.setParameter(1, Codes.SETPOINT, 114.1);
        plant.run(millis / 1000.0);

        unit.start().ok("{'write':'setpoint1','value':114.1,'persist':true,'zone':1}");

        assertThat(unit.device.stored(1, Codes.SETPOINT)).isEqualTo(114.1);
    }
}
