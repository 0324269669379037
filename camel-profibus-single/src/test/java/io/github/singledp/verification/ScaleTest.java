// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.EXTENDED_COMBINED;
import static io.github.singledp.simulator.Habit.APPLIES_CLEARED_OUTPUTS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Reason;
import io.github.singledp.Zone;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Units and decimal places. The SINGLE units start in tenths of °C. */
class ScaleTest {
    private final VirtualPlant plant = new VirtualPlant();

    @ParameterizedTest
    @CsvSource({"COMBINED, 0", "COMBINED, 250", "COMBINED, 2000", "PARAMETER, 2000"})
    void aControllerThatConvertsLateKeepsItsTemperature(ModuleKind module, int lateMillis) {
        Unit unit = plant.add("ssc", module);
        unit.device.setParameter(1, 0x1B, 1);
        unit.start().device.setReactionTime(Duration.ofMillis(lateMillis));

        assertThat(unit.sendAll("[{'write':'unit','value':0},{'read':'setpoint1'}]")
                        .get(1)
                        .value())
                .hasToString("80");
        plant.run(5);
        assertThat(unit.changes).containsExactly(new Change.OfParameter(1, 0x1B, 0));
        assertThat(unit.zone(1).setpoint()).isEqualTo("80");
    }

    @ParameterizedTest
    @CsvSource({"0", "250"})
    void whatLeavingClearsIsPutBackBeforeTheUnitIsWritten(int lateMillis) {
        Unit unit = plant.add("ssc", ModuleKind.COMBINED).with(APPLIES_CLEARED_OUTPUTS);
        unit.device.setParameter(1, 0x1B, 1);
        unit.start().device.setReactionTime(Duration.ofMillis(lateMillis));

        unit.ok("{'write':'unit','value':0}");
        plant.run(5);

        assertThat(unit.changes)
                .containsExactly(
                        new Change.OfMode(1, Mode.ON, false),
                        new Change.OfMode(1, Mode.ON, true),
                        new Change.OfParameter(1, 0x1B, 0));
        assertThat(unit.zone(1).setpoint()).isEqualTo("80");
    }

    @Test
    void noImageAfterAUnitWriteHasAReadingFromBeforeIt() {
        Unit unit = plant.add("sbc-t", ModuleKind.PARAMETER);
        unit.device.holdTemperature(1, 50);
        unit.device.setFirmwareLoop(Duration.ofMillis(300));
        unit.attach();
        plant.run(2);

        unit.ok("{'write':'unit','value':1}");
        unit.images.clear();
        plant.until(() -> !unit.images.isEmpty());

        assertThat(unit.zone(1).temperature()).isEqualTo("122");
    }

    @Test
    void aRefusedUnitWriteGivesUpNothing() {
        Unit unit = plant.add("ssc", EXTENDED_COMBINED).start();
        unit.ok("{'write':'externalTemperature','value':60}");

        assertThat(unit.send("{'write':'unit','value':0.5}").reason()).isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.send("{'write':'unit','value':0}").reason()).isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(unit.device.busTemperature()).isEqualTo(60);
        assertThat(unit.device.processModuleExits()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"COMBINED, false", "COMBINED, true", "PROCESS, false", "PARAMETER, false"})
    void noImageHasTheOldScaleAfterAChangeAtTheKeypad(ModuleKind module, boolean remote) {
        Unit unit = plant.add("ssc", module).start();
        unit.device.setRemote(remote);
        plant.run(1);
        unit.device.setParameter(1, 0xE5, 1);
        plant.run(4);
        if (!remote) {
            unit.device.setParameter(1, 0x1B, 0);
            plant.run(4);
        }

        List<Zone> zones = unit.images.stream().map(image -> image.zone(1)).toList();
        assertThat(zones).extracting(zone -> String.valueOf(zone.pressure())).isSubsetOf("3.2", "46", "null");
        assertThat(zones).extracting(zone -> String.valueOf(zone.temperature())).isSubsetOf("52.1", "52", "null");
        assertThat(unit.zone(1).pressure()).isEqualTo("46");
        assertThat(unit.zone(1).temperature()).isEqualTo(remote ? "52.1" : "52");
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aBriefAlarmIsNotLostWhileAScaleIsChecked() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.device.setAnswerLag(20);
        unit.device.holdTemperature(1, 150);
        unit.device.setAlarmBits(1, 0x20);
        plant.run(0.03);
        unit.device.setAlarmBits(1, 0);
        plant.run(2);

        assertThat(unit.images)
                .extracting(image -> image.zone(1).alarms())
                .containsSubsequence(List.of(), List.of("flow"), List.of());
    }

    /** An SSC whose medium is at 250 degrees, and which has no other temperature to compare. */
    private Unit withTheMouldInTheImage(ModuleKind module, double mould) {
        Unit unit = plant.add("ssc", module);
        unit.device.holdTemperature(1, 250);
        unit.device.showExternalSensor(mould);
        unit.answer = inputs -> {
            int status = inputs.length() - 4;
            boolean other = List.of(0x12, 0x14).contains(inputs.unsigned(status));
            return other ? inputs.slice(0, status).concat(Bytes.hex("08 00 00 00")) : inputs;
        };
        return unit;
    }

    @ParameterizedTest
    @CsvSource({"COMBINED, true", "COMBINED, false", "PROCESS, true", "PROCESS, false"})
    void twoDifferentTemperaturesAreNoWrongScale(ModuleKind module, boolean servesReadInputs) {
        Unit unit = withTheMouldInTheImage(module, 80);
        unit.device.setServesReadInputs(servesReadInputs);

        assertThat(unit.start().zone(1).temperature()).isEqualTo("80.0");
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void theSameDigitsAreNoWrongScaleIfAnotherTemperatureBearsItOut() {
        Unit unit = withTheMouldInTheImage(COMBINED, 25);
        unit.answer = inputs -> inputs;

        assertThat(unit.start().zone(1).temperature()).isEqualTo("25.0");
    }

    @Test
    void statedDecimalsSettleTheDoubt() {
        Unit unit = withTheMouldInTheImage(COMBINED, 25);
        assertThat(unit.start().image().reason()).contains("250.0", "25.0", "state decimals=1");
        unit.stop();

        unit.decimals = 1;
        assertThat(unit.start().zone(1).temperature()).isEqualTo("25.0");
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theSameDigitsDoNotEndARunningSession(boolean remote) {
        Unit unit = withTheMouldInTheImage(COMBINED, 80).start();
        unit.device.setRemote(remote);
        unit.device.showExternalSensor(25.0);
        plant.run(5);
        assertThat(unit.images).allMatch(image -> image.reason() == null);
        unit.cut(() -> {});

        assertThat(unit.zone(1).temperature()).isEqualTo("25.0");
        assertThat(unit.device.processModuleExits()).isZero();
    }

    @Test
    void norOneThatFollowsTheOperatorByTakeovers() {
        Unit unit = withTheMouldInTheImage(ModuleKind.PROCESS, 80).start();
        unit.device.setRemote(false);
        unit.device.showExternalSensor(25.0);
        plant.run(10);
        unit.device.setRemote(true);
        plant.run(5);

        assertThat(unit.images).allMatch(image -> image.reason() == null);
        assertThat(unit.zone(1).temperature()).isEqualTo("25.0");
    }

    @Test
    void norAHeldOneThatANewProcessResumes() {
        Unit unit = withTheMouldInTheImage(COMBINED, 80);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        plant.kill();
        unit.device.showExternalSensor(25.0);

        assertThat(unit.start().zone(1).temperature()).isEqualTo("25.0");
        assertThat(unit.device.processModuleExits()).isZero();
    }

    @Test
    void aChangeOfUnitDoes() {
        Unit unit =
                plant.add("ssc", COMBINED).with(Habit.SHOWS_TENTHS_IN_CHANNEL).start();
        unit.device.setRemote(false);
        plant.run(1);
        unit.device.setParameter(1, Codes.UNIT, 0);
        plant.run(5);

        assertThat(unit.image().reason()).contains("a setpoint would change its meaning");
        assertThat(unit.images)
                .noneMatch(image ->
                        image.reason() == null && image.zone(1).temperature().intValue() == 5);
    }
}
