// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PARAMETER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Habit;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a write that cannot succeed says, and what it leaves behind. */
class FailedWriteTest {
    private static final String WHOLE_DEGREES = "{'write':'0x1b','value':0}";

    private final VirtualPlant plant = new VirtualPlant();

    @Test
    void anErrorWhoseCausePersistsIsNotSaidToBeCleared() {
        Unit unit = plant.add("r2400", COMBINED).start();
        unit.device.raiseErrors(1);
        plant.run(1);
        List<Bytes> erroneous = new ArrayList<>();
        unit.answer = inputs -> {
            erroneous.add(inputs);
            return erroneous.get(0);
        };

        assertThat(unit.send("{'action':'clearErrors','zone':1}").message()).contains("still shows an error");
    }

    @Test
    void aStoreThatTheControllerRefusesCostsNoBudget() {
        Unit unit = plant.add("ssc", PARAMETER);
        unit.budget = new WearGuard.Budget(1, Duration.ofHours(1));
        String store = "{'write':'xpHeating','value':%s,'persist':true}";
        unit.start().device.setRemote(false);
        assertThat(unit.send(store.formatted(7)).reason()).isEqualTo(Reason.NOT_REMOTE);

        unit.device.setRemote(true);

        unit.ok(store.formatted(7));
        assertThat(unit.send(store.formatted(8)).reason()).isEqualTo(Reason.WEAR_LIMIT);
    }

    @Test
    void aUnitThatTheBudgetRefusesDoesNotEndTheProcessModule() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.budget = new WearGuard.Budget(1, Duration.ofHours(1));
        unit.start().ok("{'write':'0x1b','value':0,'persist':true}");
        plant.run(5);
        long exits = unit.device.processModuleExits();

        assertThat(unit.send("{'write':'0x1b','value':2,'persist':true}").reason())
                .isEqualTo(Reason.WEAR_LIMIT);
        assertThat(unit.device.processModuleExits()).isEqualTo(exits);
    }

    @Test
    void aUnitWriteThatIsLostOnItsWayToTheParameterModuleHasAnUnknownOutcome() {
        Unit unit =
                plant.add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS).start();
        var results = unit.submit(WHOLE_DEGREES);
        plant.until(() -> !unit.changes.isEmpty());

        unit.device.setConnected(false);
        plant.until(results::isDone);

        assertThat(results.join().get(0).reason()).isEqualTo(Reason.TIMEOUT);
    }

    @Test
    void aUnitThatIsRefusedAfterTheWayThereClearedTheStateDoesNotClaimThatNothingChanged() {
        Unit unit =
                plant.add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS).start();
        var results = unit.submit(WHOLE_DEGREES);
        plant.until(() -> !unit.changes.isEmpty());

        unit.device.setRemote(false);
        plant.until(results::isDone);

        assertThat(results.join().get(0).reason()).isEqualTo(Reason.DEVICE_ERROR);
    }

    @Test
    void anExternalTemperatureThatIsFlaggedIsNotConfirmed() {
        Unit unit = plant.add("ssc", ModuleKind.EXTENDED).start();
        var results = unit.submit("{'write':'externalTemperature','value':60}");

        unit.device.setParameter(1, Codes.HIGHEST, 30);
        plant.until(results::isDone);

        assertThat(results.join().get(0).ok()).isFalse();
    }

    @Test
    void theParameterModuleDoesNotRoundToAResolutionThatHasChanged() {
        Unit unit = plant.add("ssc", PARAMETER).start();
        unit.ok("{'write':'setpointLimitHigh','value':140.5}");
        unit.device.setParameter(1, Codes.UNIT, 0);
        unit.changes.clear();

        assertThat(unit.send("{'write':'setpointLimitHigh','value':150.5}").reason())
                .isEqualTo(Reason.OUT_OF_RANGE);
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void theParameterModuleDoesNotRestartATuning() {
        Unit unit = plant.add("r2400", PARAMETER).start();
        assertThat(unit.ok("{'write':'autotuning','value':true,'zone':1}")).isEqualTo(true);

        assertThat(unit.send("{'action':'autotune','zone':1}").reason()).isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(unit.ok("{'read':'autotuning','zone':1}")).isEqualTo(true);
        assertThat(unit.ok("{'write':'autotuning','value':false,'zone':1}")).isEqualTo(false);
    }

    @ParameterizedTest
    @EnumSource(names = {"HOLD", "RELEASE"})
    void aSilentChannelDoesNotEndAModuleWhoseEndWouldClearTheState(OnStop onStop) {
        Unit unit = plant.add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS);
        unit.onStop = onStop;
        unit.start().stop();
        unit.start().changes.clear();

        unit.device.setAnswerLag(100_000);
        unit.device.holdTemperature(1, 200);
        plant.run(20);

        assertThat(unit.image().quality()).isEqualTo(Quality.OFFLINE);
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 120})
    void anExternalTemperatureThatTimesOutDoesNotRenewTheLease(int value) {
        Unit unit = plant.add("ssc", ModuleKind.EXTENDED_COMBINED).start();
        unit.ok("{'write':'externalTemperature','value':60}");
        unit.device.setAnswerLag(100_000);

        List<Double> afterEach = new ArrayList<>();
        for (int write = 0; write < 3; write++) {
            assertThat(unit.send("{'write':'externalTemperature','value':" + value + "}")
                            .reason())
                    .isEqualTo(Reason.TIMEOUT);
            plant.run(0.2);
            afterEach.add(unit.device.busTemperature());
        }

        assertThat(afterEach).as("after 3, 6 and 10 s of a lease of 5 s").containsExactly(60.0, null, null);
    }
}
