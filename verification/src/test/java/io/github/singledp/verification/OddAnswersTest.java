// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PROCESS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Controllers whose answers contradict each other, or the manuals. */
class OddAnswersTest {
    private static final int CHANNEL_BYTES = 8;
    private static final int RETURN_TEMPERATURE = 0x12;
    private static final int ACTIVE_SETPOINT = 0x20;

    private final VirtualPlant plant = new VirtualPlant();

    /** Replaces the status, value and decimal code of the channel's answer to each read of this parameter. */
    private static UnaryOperator<Bytes> answering(int code, String hex) {
        return inputs -> {
            int status = inputs.length() - 4;
            return inputs.unsigned(status) == code ? inputs.slice(0, status).concat(Bytes.hex(hex)) : inputs;
        };
    }

    @Test
    void aSetpointThatReadsBackOtherwiseIsNotConfirmed() {
        Unit unit = plant.add("ssc", COMBINED).start();
        double before = unit.device.parameter(1, Codes.SETPOINT);
        unit.answer = answering(Codes.SETPOINT, "21 01 f4 01");

        var result = unit.send("{'write':'setpoint1','value':90}");
        unit.answer = inputs -> inputs;
        plant.run(2);

        assertThat(result.reason()).isEqualTo(Reason.TIMEOUT);
        assertThat(result.message()).contains("shows 50.0");
        assertThat(unit.device.parameter(1, Codes.SETPOINT)).isEqualTo(before);
    }

    @Test
    void anUnknownDecimalCodeGivesNoValue() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.answer = answering(Codes.XP, "40 00 32 09");

        assertThat(unit.send("{'read':'xpHeating'}").reason()).isEqualTo(Reason.DEVICE_ERROR);
    }

    @Test
    void aPolledParameterThatIsNoLongerServedIsLeftOut() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.polled = List.of("xpHeating", "setpoint2");
        assertThat(unit.start().zone(1).parameters()).containsKey("xpHeating");

        unit.answer = answering(Codes.XP, "03 00 00 00");
        plant.run(2);

        assertThat(unit.zone(1).parameters()).containsOnlyKeys("setpoint2");
    }

    @Test
    void aPolledMeasurementAtTheEndOfItsRangeIsLeftOut() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.polled = List.of("returnTemperature", "setpoint2");
        unit.answer = answering(RETURN_TEMPERATURE, "12 7f ff 01");

        assertThat(unit.start().zone(1).parameters()).containsOnlyKeys("setpoint2");
    }

    @Test
    void anImageThatStaysBlankIsNeverPublished() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.answer = inputs -> {
            int image = inputs.length() - CHANNEL_BYTES;
            return Bytes.copyOf(new byte[image]).concat(inputs.slice(image, inputs.length()));
        };
        unit.attach();
        plant.run(20);

        assertThat(unit.images).allMatch(image -> image.quality() == Quality.OFFLINE);
        assertThat(unit.images).anyMatch(image -> image.reason().contains("sends no process image"));
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aStatusThatIsOldUntilOutputsComeDoesNotSwitchOn() {
        Unit unit = plant.add("ssc", PROCESS);
        List<Bytes> seen = new ArrayList<>();
        unit.answer = inputs -> {
            seen.add(inputs);
            return inputs;
        };
        unit.start();
        Bytes whileOn = seen.get(seen.size() - 1);
        unit.stop();
        unit.device.setMode(1, Mode.ON, false);
        AtomicBoolean hadOutputs = new AtomicBoolean();
        unit.device.observeOutputs(outputs -> hadOutputs.set(!outputs.isEmpty()));
        unit.answer = inputs -> inputs.length() == CHANNEL_BYTES || hadOutputs.get() ? inputs : whileOn;

        unit.start().awaitGood();
        plant.run(2);

        assertThat(unit.changes).isEmpty();
        assertThat(unit.images)
                .noneMatch(image ->
                        image.quality() == Quality.GOOD && image.zone(1).on());
    }

    @Test
    void theStatusAloneSaysWhetherTheSecondSetpointIsSelected() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setParameter(1, Codes.SECOND_SETPOINT, 50);
        unit.answer = answering(ACTIVE_SETPOINT, "20 01 f4 01");

        unit.start().awaitGood();
        plant.run(2);

        assertThat(unit.zone(1).secondSetpoint()).isFalse();
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"21 01 f4 07", "03 00 00 00"})
    void anImageWhoseScaleCannotBeConfirmedIsHeldBack(String answer) {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.answer = answering(Codes.SETPOINT, answer);
        unit.device.holdTemperature(1, 200);
        plant.run(10);

        assertThat(unit.images)
                .noneMatch(image -> image.quality() == Quality.GOOD
                        && image.zone(1).temperature().intValue() == 200);
        assertThat(unit.image().quality()).isEqualTo(Quality.OFFLINE);

        unit.answer = inputs -> inputs;
        assertThat(unit.awaitGood().zone(1).temperature()).isEqualTo("200.0");
    }

    @Test
    void aChannelThatFallsSilentAmidAScaleCheckHoldsTheImageBack() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.device.setAnswerLag(100_000);
        unit.device.holdTemperature(1, 200);
        plant.run(10);

        assertThat(unit.images)
                .noneMatch(image -> image.quality() == Quality.GOOD
                        && image.zone(1).temperature().intValue() == 200);
        assertThat(unit.image().reason()).contains("parameter channel");
    }

    @Test
    void aStationThatStopsServingRdInpAmidAnEvacuationIsTakenOverAnew() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setMode(1, Mode.EVACUATING, true);
        unit.start();
        plant.run(0.5);

        unit.device.setServesReadInputs(false);
        plant.run(10);

        assertThat(unit.zone(1).evacuating()).isFalse();
        assertThat(unit.zone(1).on()).isFalse();
        assertThat(unit.device.processModuleExits()).isPositive();
    }

    @Test
    void aHeldStationThatLacksAStatedZoneIsNotPublished() {
        Unit unit = plant.add("r2400", COMBINED, 3);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        unit.zones = 4;
        unit.images.clear();

        unit.attach();
        plant.run(5);

        assertThat(unit.images).allMatch(image -> image.quality() == Quality.OFFLINE);
        assertThat(unit.images).anyMatch(image -> image.reason().contains("zone 4"));
    }

    @ParameterizedTest
    @MethodSource("exchanges")
    void aRoundOfReadsThatEndsInSilenceGivesNoImage(int exchanges) {
        Unit unit = plant.add("ssc", ModuleKind.PARAMETER);
        unit.attach();
        plant.until(() -> unit.statistics.exchanges() >= exchanges || !unit.images.isEmpty());
        int before = unit.images.size();

        unit.device.setAnswerLag(100_000);
        plant.run(8);

        assertThat(unit.image().quality()).isEqualTo(Quality.OFFLINE);
        assertThat(unit.images.stream().skip(before + 1L)).noneMatch(image -> image.quality() == Quality.GOOD);
    }

    static IntStream exchanges() {
        return IntStream.range(0, 40);
    }

    @Test
    void aPutBackThatIsOwedToATakeoverWhichFailsWarns() {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.onStop = OnStop.HOLD;
        unit.start().stop();
        unit.module = PROCESS;
        unit.attach();
        plant.until(() -> unit.controller.module().equals(ModuleKind.CHANNEL) && !unit.changes.isEmpty());
        plant.until(() -> unit.logged().contains("the controller changed"));

        unit.device.setAnswerLag(100_000);
        plant.run(10);

        assertThat(unit.logged()).contains("could not make sure");
    }

    @Test
    void whatWasPolledBeforeASessionWentOfflineDoesNotShowAfterwards() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.onStop = OnStop.HOLD;
        unit.polled = List.of("xpHeating");
        unit.start().answer = answering(Codes.SETPOINT, "03 00 00 00");
        unit.device.holdTemperature(1, 200);
        plant.run(10);
        assertThat(unit.image().quality()).isEqualTo(Quality.OFFLINE);

        unit.device.setParameter(1, Codes.XP, 9);
        unit.images.clear();
        unit.answer = inputs -> inputs;
        plant.run(5);

        assertThat(unit.images)
                .filteredOn(image -> image.quality() == Quality.GOOD)
                .isNotEmpty()
                .allSatisfy(image ->
                        assertThat(String.valueOf(image.zone(1).parameters())).doesNotContain("3.5"));
    }

    @Test
    void nothingThatWasPolledShowsWhileAnEvacuationKeepsTheChannelStill() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.polled = List.of("xpHeating");
        unit.start().device.setMode(1, Mode.EVACUATING, true);
        plant.run(3);
        assertThat(unit.zone(1).parameters()).isNullOrEmpty();

        plant.run(6);
        assertThat(unit.zone(1).parameters()).containsKey("xpHeating");
    }
}
