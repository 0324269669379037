// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PARAMETER;
import static io.github.singledp.internal.model.ModuleKind.PROCESS;
import static io.github.singledp.verification.VirtualPlant.EVERY_IMAGE;
import static io.github.singledp.verification.VirtualPlant.EVERY_MODULE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.Zone;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.LineFaults;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class TakeoverTest {
    private final VirtualPlant plant = new VirtualPlant();

    @ParameterizedTest
    @MethodSource(EVERY_MODULE)
    void startingKillingAndStoppingChangeNothingWithOrWithoutRdInp(String model, ModuleKind module) {
        Unit unit = plant.add(model, module);
        unit.device.setParameter(1, 0x21, 123.4);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        unit.device.setMode(unit.zones, unit.zones == 1 ? Mode.LEAK_STOP : Mode.ON, unit.zones == 1);
        for (boolean servesReadInputs : new boolean[] {true, false}) {
            unit.device.setServesReadInputs(servesReadInputs);
            plant.kill();
            Zone zone = unit.start().zone(1);
            assertThat(zone.setpoint()).isEqualTo("123.4");
            assertThat(zone.secondSetpoint()).isTrue();
            assertThat(zone.temperature().doubleValue()).isEqualTo(unit.temperature(1));
            plant.run(2);
        }
        plant.until(plant.master.detach(unit.address)::isDone);
        assertThat(unit.changes).isEmpty();
        assertThat(unit.device.isOwned()).isFalse();
    }

    @ParameterizedTest
    @MethodSource(EVERY_IMAGE)
    void inLocalModeWritesAreRefusedAndTheOperatorIsFollowed(String model, ModuleKind module) {
        Unit unit = plant.add(model, module).start();
        unit.device.setRemote(false);
        assertThat(unit.send("{'write':'on','value':false,'zone':1}").reason()).isEqualTo(Reason.NOT_REMOTE);
        assertThat(unit.send("{'write':'setpoint1','value':90,'zone':1}").reason())
                .isEqualTo(Reason.NOT_REMOTE);
        unit.device.setParameter(unit.zones, 0x21, 120);
        unit.device.setMode(1, Mode.ON, false);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        // Without a channel it takes a takeover, which waits for the firmware several times.
        plant.run(module.hasChannel() ? 2 : 2.5);
        assertThat(unit.zone(unit.zones).setpoint()).isEqualTo("120.0");
        unit.device.setRemote(true);
        plant.run(2);
        assertThat(unit.zone(1).remote()).isTrue();
        assertThat(unit.changes).isEmpty();
        assertThat(unit.images).allMatch(image -> image.quality() == Quality.GOOD);
    }

    @Test
    void aUnitChangedByTheOperatorIsFollowed() {
        Unit unit = plant.add("ssc", COMBINED).start();
        unit.device.setRemote(false);
        plant.run(1);
        unit.device.setParameter(1, 0x1B, 0);
        plant.run(1);
        unit.device.setRemote(true);
        plant.run(1);
        assertThat(unit.zone(1).setpoint()).isEqualTo("80");
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"TUNING", "EVACUATING", "COOLING_DOWN"})
    void whatIsUnderWayRunsToItsEndUndisturbed(Mode mode) {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setMode(1, mode, true);
        unit.start();
        plant.run(3);
        assertThat(unit.device.is(1, mode)).isTrue();
        unit.device.holdTemperature(1, 30);
        plant.run(30);
        assertThat(unit.device.is(1, mode)).isFalse();
        assertThat(unit.zone(1).on()).isEqualTo(mode == Mode.TUNING);
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void duringAForeignEvacuationOnlySwitchingOffIsPossible() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setMode(1, Mode.EVACUATING, true);
        assertThat(unit.start().zone(1).evacuating()).isTrue();
        assertThat(unit.send("{'write':'setpoint1','value':90}").reason()).isEqualTo(Reason.NOT_POSSIBLE);
        unit.ok("{'write':'on','value':false}");
        assertThat(unit.changes).containsExactly(new Change.OfMode(1, Mode.ON, false));
    }

    @Test
    void afterALossTheStateIsAdoptedAnewWithinTwoSeconds() {
        Unit unit = plant.add("r4000", COMBINED, 16).start();
        unit.device.setConnected(false);
        plant.run(5);
        assertThat(unit.image().reason()).contains("no reply from station 2");
        unit.device.setMode(16, Mode.ON, false);
        unit.device.setParameter(16, 0x21, 99);
        unit.device.setConnected(true);
        plant.run(2);
        assertThat(unit.zone(16).setpoint()).isEqualTo("99.0");
        assertThat(unit.changes).isEmpty();
        assertThat(unit.controller.publisher().reconnects()).isOne();
    }

    @Test
    void zonesThatAreNotInUseKeepTheirState() {
        Unit unit = plant.add("r2400", COMBINED, 7);
        unit.zones = 2;
        unit.device.setMode(5, Mode.ON, false);
        unit.start().ok("{'write':'setpoint1','value':100,'zone':2}");
        assertThat(unit.image().zones()).hasSize(2);
        assertThat(unit.changes).allMatch(change -> change.zone() == 2);
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBINED", "PARAMETER"})
    void aZoneThatTheControllerLacksIsNamed(ModuleKind module) {
        Unit unit = plant.add("r2400", module, 3);
        unit.zones = 4;
        assertThat(unit.start().image().reason()).contains("zone 4", "check model and zones");
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void whatCannotBeLearntKeepsUsOutUnlessItIsStated() {
        Unit unit = plant.add("sbc", COMBINED);
        unit.device.setServesReadInputs(false);
        unit.device.setParameter(1, 0x22, 80);
        unit.device.setMode(1, Mode.SECOND_SETPOINT, true);
        assertThat(unit.start().image().reason()).contains("refuses Rd_Inp", "initialSecondSetpoint");
        plant.run(10);
        assertThat(unit.images).extracting(ProcessImage::quality).containsOnly(Quality.OFFLINE);
        plant.kill();
        unit.initial = new InitialState(null, null, true);
        assertThat(unit.start().zone(1).secondSetpoint()).isTrue();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aPossibleCoolDownKeepsUsOutWithoutRdInp() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.device.setServesReadInputs(false);
        unit.device.setMode(1, Mode.COOLING_DOWN, true);
        assertThat(unit.start().image().reason()).contains("may be a cool-down");
        unit.device.holdTemperature(1, 30);
        plant.run(2);
        assertThat(unit.zone(1).on()).isFalse();
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void aStatedSetpointCountsForTheFirstTakeoverAlone() {
        Unit unit = plant.add("ssc", PROCESS);
        unit.access = Access.FIXED_MODULE;
        unit.decimals = 1;
        unit.initial = new InitialState(BigDecimal.valueOf(80), null, null);
        assertThat(unit.start().zone(1).setpoint()).isEqualTo("80.0");
        unit.device.powerCycle();
        unit.device.setParameter(1, 0x21, 60);
        plant.run(5);
        assertThat(unit.image().reason()).contains("no parameter module", "initialSetpoint");
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void statedDecimalsThatTheControllerContradictsKeepUsOut() {
        Unit unit = plant.add("ssc", COMBINED);
        unit.decimals = 0;
        assertThat(unit.start().image().reason()).contains("decimals=0", "shows 1 decimal places");
        assertThat(unit.changes).isEmpty();
    }

    @Test
    void theParameterModuleLeavesOutWhatItCannotKnow() {
        Unit unit = plant.add("ssc", PARAMETER);
        unit.device.setSensorBroken(1, true);
        Zone zone = unit.start().zone(1);
        assertThat(zone.flow()).isEqualTo("12.5");
        assertThat(Arrays.asList(zone.temperature(), zone.alarms(), zone.remote(), zone.coolDown()))
                .containsOnlyNulls();
    }

    @Test
    void aFullBusIsTakenOverSideBySideWithoutTrippingAWatchdog() {
        plant.bus.setFaults(new LineFaults(false, Duration.ofMillis(16), 62, 0, 0, 0), 1);
        IntStream.range(0, 124).forEach(each -> plant.add("r4000", COMBINED, 16).attach());
        plant.run(600);
        plant.until(() -> plant.units.stream().allMatch(unit -> !unit.images.isEmpty()));
        plant.run(60);
        assertThat(plant.units).allSatisfy(unit -> {
            assertThat(unit.images).allMatch(image -> image.quality() == Quality.GOOD);
            assertThat(unit.device.watchdogTrips()).isZero();
            assertThat(unit.changes).isEmpty();
        });
    }
}
