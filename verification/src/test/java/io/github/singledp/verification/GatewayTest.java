// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A unit behind a PROFINET gateway, in a process module. The route states setpoint 80, switched on. */
class GatewayTest {

    private final VirtualGateway site = new VirtualGateway("sbc-t", ModuleKind.COMBINED, true);
    private final VirtualPlant plant = site.plant;
    private final Unit unit = site.unit;

    private void start() {
        plant.step = site::step;
        site.startProcess(1);
        unit.awaitGood();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGatewayThatWaitsForValidOutputsIsAskedInTheParameterModule(boolean holdsOutputs) {
        site.gateway.habits.add(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        if (holdsOutputs) {
            site.gateway.habits.add(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
        }
        start();
        unit.ok("{'write':'setpoint1','value':91}");

        site.gateway.abort(0x24);
        plant.run(1);
        List<String> afterTheBreak = unit.state();
        unit.awaitGood();
        plant.run(3);

        assertThat(afterTheBreak).containsExactly(holdsOutputs ? "91.0 [ON]" : "0.0 []");
        assertThat(unit.state()).isEqualTo(afterTheBreak);
        assertThat(site.gateway.connections).extracting(IoLengths::outputBytes).containsExactly(11, 11, 8, 11);
    }

    @ParameterizedTest
    @MethodSource("momentsOfTheDetour")
    void aBreakAtAnyMomentOfTheDetourHeals(int millis) {
        site.gateway.habits.add(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        start();
        site.gateway.abort(0x24);
        plant.until(() -> unit.controller.module().equals(ModuleKind.CHANNEL));
        plant.run(millis / 1000.0);

        site.gateway.habits.remove(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        site.gateway.abort(0x24);
        plant.run(15);

        assertThat(unit.controller.publisher().isOnline()).isTrue();
    }

    static IntStream momentsOfTheDetour() {
        return IntStream.range(0, 30).map(step -> 200 * step);
    }

    @Test
    void ifItIsFixedToTheProcessModuleTheReasonNamesTheCure() {
        site.gateway.habits.add(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        site.gateway.fixedModule = unit.settings().layout().lengths();
        start();

        site.gateway.abort(0x24);
        plant.run(10);
        unit.images.clear();
        plant.run(100);

        assertThat(unit.images).isNotEmpty().allMatch(image -> image.reason().contains("waits for valid outputs"));
        assertThat(site.gateway.connections).hasSizeLessThan(8);
    }

    @Test
    void aUnitThatIsOnItsWayOffIsNotToldToCoolDown() {
        start();
        unit.ok("{'action':'evacuate'}");

        assertThat(unit.send("{'write':'coolDown','value':true}").reason()).isEqualTo(Reason.NOT_POSSIBLE);
    }

    @Test
    void aUnitStaysOffAfterAnEvacuationThatALostConnectionInterrupted() {
        site.gateway.habits.add(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
        start();
        unit.ok("{'action':'evacuate'}");

        site.gateway.abort(0x24);
        plant.run(20);

        assertThat(unit.changes).containsExactly(new Change.OfMode(1, Mode.EVACUATING, true));
        assertThat(unit.zone(1).on()).isFalse();
    }

    @Test
    void aUnitStaysOffAfterAnEvacuationThatOnlyTheParameterModuleCanWatch() {
        site.gateway.habits.add(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        site.gateway.habits.add(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
        start();
        unit.ok("{'action':'evacuate'}");

        site.gateway.abort(0x24);
        for (int second = 0; second < 20; second++) {
            // Keeps the evacuation going.
            unit.device.setMode(1, Mode.EVACUATING, true);
            plant.run(1);
        }
        plant.run(20);

        assertThat(unit.changes).containsExactly(new Change.OfMode(1, Mode.EVACUATING, true));
        assertThat(unit.zone(1).on()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10, 20, 30, 40, 50, 60, 70})
    void aWriteThatMeetsLocalModeClaimsThatNothingChangedOnlyIfThatIsSo(int millis) {
        start();
        unit.device.setReactionTime(Duration.ofMillis(10));
        CompletableFuture<List<CommandResult>> results = unit.submit("{'write':'leakStop','value':true}");
        plant.run(millis / 1000.0);

        unit.device.setRemote(false);
        plant.until(results::isDone);

        plant.run(1);
        Reason reason = results.join().get(0).reason();
        assertThat(reason)
                .isIn(
                        unit.changes.isEmpty()
                                ? Arrays.asList(Reason.NOT_REMOTE, Reason.TIMEOUT)
                                : Arrays.asList(null, Reason.TIMEOUT));
    }

    @Test
    void aRejectedInitialSetpointDoesNotComeBackWhenTheLimitIsLifted() {
        unit.device.setParameter(1, Codes.LOWEST, 90);
        unit.device.setParameter(1, Codes.SETPOINT, 100);
        start();

        unit.ok("{'write':'setpointLimitLow','value':0}");
        plant.run(3);

        assertThat(unit.changes).containsExactly(new Change.OfParameter(1, Codes.LOWEST, 0));
    }

    @Test
    void theStatedOutputsEndACoolDownAndTheUnitRunsOn() {
        unit.device.setMode(1, Mode.COOLING_DOWN, true);
        unit.device.setReactionTime(Duration.ofMillis(200));

        start();
        plant.run(3);

        assertThat(unit.state()).containsExactly("80.0 [ON]");
    }

    @Test
    void afterALostConnectionTheUnitHasItsSetpointAndStaysOff() {
        start();
        unit.ok("{'write':'setpoint1','value':90}");

        site.gateway.abort(0x24);
        plant.run(10);

        assertThat(unit.zone(1).setpoint()).isEqualTo("90.0");
        assertThat(unit.state()).containsExactly("90.0 []");
    }

    @Test
    void aTemperatureUnitCannotBeChangedHere() {
        start();

        CommandResult result = unit.send("{'write':'unit','value':1}");

        assertThat(result.reason()).isEqualTo(Reason.NOT_POSSIBLE);
        assertThat(result.message()).contains("module=parameter");
        assertThat(unit.changes).isEmpty();
    }
}
