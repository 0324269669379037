// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.cli.Patience;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(Patience.SECONDS)
class CheckTest {
    private final VirtualTicker ticker = new VirtualTicker();
    private final SimulatedBus bus = new SimulatedBus(new BaudRate(93_750), ticker);
    private final List<Change> changes = new ArrayList<>();
    private final Map<String, Object> options = new LinkedHashMap<>(Map.of("port", "COM3"));
    private final List<String> steps = new ArrayList<>();
    private BooleanSupplier cancelled = () -> false;

    private SimulatedController controller(String model, Habit... habits) {
        options.put("model", model);
        SimulatedController controller = bus.add(5, model, model.startsWith("r") ? 4 : 1);
        controller.setHabits(Set.of(habits));
        controller.observe(changes::add);
        return controller;
    }

    private Report check(boolean yes) {
        return new Check(
                        new Site(new Target(5, options), bus, ticker, Duration.ofSeconds(10), cancelled, steps::add),
                        "0")
                .run(yes);
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"NAMES_NO_MASTER", "IGNORES_UNLOCK"})
    void withoutYesNoFirmwareIsChanged(Habit habit) {
        SimulatedController unit = controller("ssc");
        unit.setHabits(EnumSet.of(habit, Habit.APPLIES_CLEARED_OUTPUTS));
        unit.setFirmwareLoop(Duration.ofMillis(300));
        Report report = check(false);
        assertThat(changes).isEmpty();
        assertThat(unit.processModuleExits()).isZero();
        assertThat(unit.isOwned()).isFalse();
        assertThat(report.servesReadInputs()).isEqualTo(habit != Habit.IGNORES_OPTIONAL_SERVICES);
        assertThat(report.userPrmData()).isEqualTo(habit == Habit.NEEDS_DPV1_STATUS ? "00 00 00" : "");
        assertThat(report.keepsStateOnLeave()).isNull();
        assertThat(report.staleInputs()).isNull();
        assertThat(report.processConfig()).isNull();
        assertThat(report.uri()).isEqualTo("singledp:5?port=COM3&model=ssc&module=parameter");
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"APPLIES_EMPTY_BUFFER", "NAMES_NO_MASTER", "IGNORES_UNLOCK"})
    void withYesEveryFirmwareIsLeftAsFound(Habit habit) {
        SimulatedController unit = controller("ssc", habit);
        unit.setFirmwareLoop(Duration.ofMillis(100));
        Report report = check(true);
        boolean clearsOnUnlock = habit == Habit.APPLIES_CLEARED_OUTPUTS || habit == Habit.SWITCHES_OFF_ON_LEAVING;
        boolean clears = clearsOnUnlock || habit == Habit.APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG;
        assertThat(report.keepsStateOnWatchdog()).isEqualTo(clearsOnUnlock ? null : !clears);
        assertThat(unit.watchdogTrips()).isEqualTo(clearsOnUnlock ? 0 : 1);
        assertThat(steps).hasSize(clearsOnUnlock ? 4 : 5);
        assertThat(report.keepsStateOnLeave()).isEqualTo(!clears);
        assertThat(report.uri()).endsWith(clears ? "ssc&onStop=hold" : "model=ssc");
        assertThat(report.staleInputs())
                .isEqualTo(
                        habit == Habit.IGNORES_OPTIONAL_SERVICES
                                ? null
                                : habit == Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY);
        assertThat(report.leftAsFound()).isTrue();
        assertThat(unit.is(1, Mode.ON)).isTrue();
        assertThat(unit.parameter(1, 0x21)).isEqualTo(80);
        assertThat(unit.isOwned()).isFalse();
        assertThat(changes.isEmpty()).isEqualTo(!clears);
    }

    @Test
    void theWatchdogsClearingIsPutBackOnAChipThatThenSearchesForTheBaudRate() {
        SimulatedController hotRunner =
                controller("r2400", Habit.APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG, Habit.SEARCHES_BAUD_RATE);
        hotRunner.setMode(3, Mode.ON, false);
        Report report = check(true);
        assertThat(report.keepsStateOnWatchdog()).isFalse();
        assertThat(report.leftAsFound()).isTrue();
        assertThat(hotRunner.is(3, Mode.ON)).isFalse();
        assertThat(hotRunner.stored(1, 0x21)).isEqualTo(210);
    }

    @Test
    void aUnitInAlarmIsSparedTheWatchdogAndAdvisedToHold() {
        SimulatedController unit = controller("ssc", Habit.APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG);
        unit.setAlarmBits(1, 1);
        Report report = check(true);
        assertThat(report.keepsStateOnLeave()).isNull();
        assertThat(report.uri()).endsWith("onStop=hold");
        assertThat(changes).isEmpty();
    }

    @Test
    void aChangeThatNothingExplainsIsNotReportedAsKeepingTheState() {
        SimulatedController unit = controller("ssc");
        cancelled = () -> {
            if (unit.processModuleExits() == 1 && unit.is(1, Mode.ON)) {
                unit.setMode(1, Mode.ON, false);
            }
            return false;
        };
        Report report = check(true);
        assertThat(report.keepsStateOnLeave()).isNull();
        assertThat(report.notes()).noneMatch(note -> note.contains("default options are safe"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void firmwareThatObeysItsEmptyBufferIsLeftAsFoundAndSentToTheParameterModule(boolean servesReadInputs) {
        SimulatedController unit = controller("ssc", Habit.APPLIES_EMPTY_BUFFER);
        unit.setServesReadInputs(servesReadInputs);
        unit.setFirmwareLoop(Duration.ofMillis(servesReadInputs ? 100 : 0));

        Report report = check(true);

        assertThat(report.uri()).endsWith("module=parameter");
        assertThat(report.notes()).anyMatch(note -> note.contains("whenever a process module starts"));
        assertThat(report.leftAsFound()).isTrue();
        assertThat(unit.is(1, Mode.ON)).isTrue();
        assertThat(unit.parameter(1, 0x21)).isEqualTo(80);
        assertThat(unit.isOwned()).isFalse();
    }

    @Test
    void measuresTheLagAndNamesTheBytesThatWereAccepted() {
        controller("sbc", Habit.COMPARES_CONFIG_EXACTLY).setAnswerLag(6);
        Report report = check(true);
        assertThat(report.channelLagCycles()).isEqualTo(7);
        assertThat(report.latencyMillis()).isEqualByComparingTo("0");
        assertThat(report.parameterConfig()).isEqualTo("b7");
        assertThat(report.processConfig()).isEqualTo("a2 9f 90 b7");
    }

    @ParameterizedTest
    @ValueSource(strings = {"r2400", "r4000"})
    void anElotechGetsItsStoredSetpointsBackAlsoInZonesThatAreNotInUse(String model) {
        SimulatedController hotRunner = controller(model, Habit.APPLIES_CLEARED_OUTPUTS);
        hotRunner.setMode(3, Mode.ON, false);
        hotRunner.setParameter(4, 0x21, 222);
        options.put("zones", "2");
        Report report = check(true);
        assertThat(report.zones()).isEqualTo(4);
        assertThat(report.uri()).endsWith("zones=2&onStop=hold");
        assertThat(report.leftAsFound()).isTrue();
        assertThat(hotRunner.is(3, Mode.ON)).isFalse();
        assertThat(hotRunner.stored(4, 0x21)).isEqualTo(222);
    }

    @ParameterizedTest
    @CsvSource({"sbc-t, TUNING, is tuning", "ssc, SECOND_SETPOINT, setpoint 2", "r2500, SECOND_SETPOINT, setpoint 2"})
    void whatCouldNotBePutBackIsNotPutAtRisk(String model, Mode mode, String note) {
        SimulatedController controller = controller(model, Habit.APPLIES_CLEARED_OUTPUTS);
        controller.setMode(1, mode, true);
        Report report = check(true);
        assertThat(report.notes().get(0)).contains("not tested", note);
        assertThat(report.uri()).endsWith("module=parameter");
        assertThat(changes).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTuningThatOnlyTheImageShowsLeavesTheStationHeldAndNoCheckEndsThat(boolean yes) {
        SimulatedController unit = controller("ssc", Habit.APPLIES_CLEARED_OUTPUTS);
        unit.setMode(1, Mode.TUNING, true);
        assertThat(check(true).held()).isTrue();
        ticker.sleepUntil(ticker.nanos() + Duration.ofSeconds(3).toNanos());

        Report second = check(yes);
        assertThat(second.held()).isTrue();
        assertThat(second.identNumber()).isEqualTo(unit.identNumber());
        assertThat(second.uri()).endsWith("onStop=hold");
        assertThat(unit.isOwned()).isTrue();
        assertThat(unit.processModuleExits()).isZero();
        assertThat(changes).isEmpty();
    }

    @Test
    void localModeProvesNothing() {
        controller("ssc", Habit.APPLIES_CLEARED_OUTPUTS).setRemote(false);
        Report report = check(true);
        assertThat(report.keepsStateOnLeave()).isNull();
        assertThat(report.notes().get(0)).contains("Switch it to remote");
        assertThat(report.uri()).endsWith("module=parameter");
    }

    @ParameterizedTest
    @ValueSource(ints = {900, 1200, 1500, 1800, 2100, 2400, 3000, 5000, 6500, 8000, 9500, 11_000})
    void aCancelledCheckStillPutsEverythingBack(int millis) {
        SimulatedController unit = controller(
                "ssc", millis <= 3000 ? Habit.APPLIES_CLEARED_OUTPUTS : Habit.APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG);
        cancelled = () -> ticker.nanos() > Duration.ofMillis(millis).toNanos();
        assertThat(check(true).leftAsFound()).isNotEqualTo(false);
        assertThat(unit.is(1, Mode.ON)).isTrue();
        assertThat(unit.parameter(1, 0x21)).isEqualTo(80);
        assertThat(unit.isOwned()).isFalse();
    }

    @Test
    void aSilentStationFailsWithTheReason() {
        controller("ssc").setConnected(false);
        assertThatThrownBy(() -> check(true)).hasMessageContaining("no reply from station 5");
    }
}
