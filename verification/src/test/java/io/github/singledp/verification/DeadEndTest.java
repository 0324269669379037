// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.internal.model.ModuleKind.COMBINED;
import static io.github.singledp.internal.model.ModuleKind.PARAMETER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every offline state that is our own choice ends with its cause, and meanwhile leaves a way to switch off. */
class DeadEndTest {
    private static final String OFF = "{'write':'on','value':false,'zone':1}";
    private static final int CHANNEL_BYTES = 8;
    private static final int EVACUATION_TIME = 0xA1;

    enum State {
        SAME_DIGITS("would change its meaning"),
        OTHER_RESOLUTION("would change its meaning"),
        OTHER_RESOLUTION_WITHOUT_RD_INP("would change its meaning"),
        WRONG_DECIMALS("decimals=0"),
        WRONG_DECIMALS_WHILE_HELD("decimals=0"),
        SETPOINT_UNREADABLE("setpoint of zone 1 cannot be read"),
        ZONE_LACKING("zone 2"),
        ZONE_LACKING_WHILE_HELD("no zone 2"),
        ZONE_LACKING_IN_PARAMETER_MODULE("zone 2"),
        EQUAL_SETPOINTS("which setpoint"),
        EQUAL_SETPOINTS_AFTER_STALE_INPUTS("which setpoint"),
        POSSIBLE_COOL_DOWN("may be a cool-down"),
        BLANK_IMAGE("sends no process image"),
        SETPOINT_REJECTED("rejects its setpoint"),
        SILENT_CHANNEL_WHILE_HELD("channel gives no answer"),
        POSSIBLE_EVACUATION_BEHIND_GATEWAY("may still be evacuating"),
        EQUAL_SETPOINTS_BEHIND_GATEWAY("which setpoint"),
        // In the following states, the parameter channel cannot be reached.
        SILENT_CHANNEL("channel gave no answer"),
        LEFT_ALONE("the station is held"),
        OTHER_MASTER("another master"),
        EVACUATION_SEEN_BEHIND_GATEWAY("evacuation is under way"),
        BLANK_IMAGE_BEHIND_GATEWAY("gateway sends a blank"),
        INPUTS_WITHHELD_IN_FIXED_MODULE("waits for valid outputs");

        final String reason;

        State(String reason) {
            this.reason = reason;
        }
    }

    private VirtualPlant plant = new VirtualPlant();
    private VirtualGateway site;
    private Unit unit;

    /** Starts the route so that it gets into this state, and returns what ends the cause. */
    private Runnable arrange(State state) {
        return switch (state) {
            case SAME_DIGITS -> {
                add("sbc", COMBINED).device.holdTemperature(1, 250);
                unit.device.showExternalSensor(25.0);
                yield startedUntil(() -> unit.device.showExternalSensor(60.0));
            }
            case OTHER_RESOLUTION, OTHER_RESOLUTION_WITHOUT_RD_INP -> {
                add("ssc", COMBINED).with(Habit.SHOWS_TENTHS_IN_CHANNEL, Habit.APPLIES_CLEARED_OUTPUTS);
                unit.device.setServesReadInputs(state == State.OTHER_RESOLUTION);
                unit.device.setParameter(1, Codes.UNIT, 0);
                yield startedUntil(() -> unit.device.setParameter(1, Codes.UNIT, 2));
            }
            case WRONG_DECIMALS, WRONG_DECIMALS_WHILE_HELD -> {
                add("ssc", COMBINED).device.setParameter(1, Codes.SETPOINT, 30);
                unit.device.setParameter(1, Codes.SECOND_SETPOINT, 20);
                holdIf(state == State.WRONG_DECIMALS_WHILE_HELD);
                unit.decimals = 0;
                yield startedUntil(() -> {
                    unit.device.setRemote(false);
                    unit.device.setParameter(1, Codes.UNIT, 0);
                });
            }
            case SETPOINT_UNREADABLE -> {
                add("ssc", COMBINED);
                yield answering(inputs ->
                        inputs.unsigned(inputs.length() - 4) == Codes.SETPOINT ? refused(inputs, "08") : inputs);
            }
            case ZONE_LACKING, ZONE_LACKING_WHILE_HELD, ZONE_LACKING_IN_PARAMETER_MODULE -> {
                add("r2400", state == State.ZONE_LACKING_IN_PARAMETER_MODULE ? PARAMETER : COMBINED);
                holdIf(state == State.ZONE_LACKING_WHILE_HELD);
                yield answering(inputs -> inputs.unsigned(inputs.length() - 7) == 2 ? refused(inputs, "05") : inputs);
            }
            case EQUAL_SETPOINTS -> {
                add("sbc", COMBINED).device.setServesReadInputs(false);
                unit.device.setParameter(1, Codes.SECOND_SETPOINT, 80);
                yield startedUntil(() -> unit.device.setParameter(1, Codes.SECOND_SETPOINT, 30));
            }
            case EQUAL_SETPOINTS_AFTER_STALE_INPUTS -> {
                add("sbc", COMBINED).device.setParameter(1, Codes.SECOND_SETPOINT, 80);
                yield answering(DeadEndTest::blank);
            }
            case POSSIBLE_COOL_DOWN -> {
                add("ssc", COMBINED).device.setServesReadInputs(false);
                unit.device.setMode(1, Mode.COOLING_DOWN, true);
                yield startedUntil(() -> unit.device.holdTemperature(1, 30));
            }
            case BLANK_IMAGE -> {
                add("ssc", COMBINED).with(Habit.APPLIES_CLEARED_OUTPUTS);
                yield answering(DeadEndTest::blank);
            }
            case SETPOINT_REJECTED -> {
                add("ssc", COMBINED).with(Habit.DROPS_TELEGRAM).device.setParameter(1, Codes.LOWEST, 90);
                unit.start();
                yield () -> unit.device.setParameter(1, Codes.LOWEST, 0);
            }
            case SILENT_CHANNEL, SILENT_CHANNEL_WHILE_HELD -> {
                add("ssc", COMBINED);
                holdIf(state == State.SILENT_CHANNEL_WHILE_HELD);
                yield answering(inputs ->
                        inputs.slice(0, inputs.length() - CHANNEL_BYTES).concat(Bytes.copyOf(new byte[CHANNEL_BYTES])));
            }
            case LEFT_ALONE -> {
                add("ssc", ModuleKind.PROCESS);
                holdIf(true);
                unit.onStop = OnStop.AS_FOUND;
                yield startedUntil(unit.device::resetBusInterface);
            }
            case OTHER_MASTER -> {
                add("ssc", COMBINED).start();
                Runnable alone = plant.step;
                plant.step = () -> {
                    plant.bus.inject(Bytes.hex("10 70 63 49 1c 16"));
                    alone.run();
                };
                yield () -> plant.step = alone;
            }
            default -> arrangeBehindGateway(state);
        };
    }

    private Runnable arrangeBehindGateway(State state) {
        site = new VirtualGateway("sbc-t", COMBINED, true);
        plant = site.plant;
        unit = site.unit;
        plant.step = site::step;
        site.gateway.habits.add(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
        if (state != State.EVACUATION_SEEN_BEHIND_GATEWAY && state != State.BLANK_IMAGE_BEHIND_GATEWAY) {
            site.gateway.habits.add(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        }
        if (state == State.INPUTS_WITHHELD_IN_FIXED_MODULE) {
            site.gateway.fixedModule = unit.settings().layout().lengths();
        }
        site.startProcess(1);
        unit.awaitGood();
        Runnable cure = switch (state) {
            case POSSIBLE_EVACUATION_BEHIND_GATEWAY, EVACUATION_SEEN_BEHIND_GATEWAY -> {
                unit.device.setParameter(1, EVACUATION_TIME, 60);
                unit.ok("{'action':'evacuate'}");
                plant.step = () -> {
                    unit.device.setMode(1, Mode.EVACUATING, true);
                    site.step();
                };
                yield () -> plant.step = site::step;
            }
            case EQUAL_SETPOINTS_BEHIND_GATEWAY -> {
                // The gateway's zeros make them equal.
                site.gateway.habits.remove(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
                unit.device.setParameter(1, Codes.SECOND_SETPOINT, 0);
                yield () -> unit.device.setParameter(1, Codes.SECOND_SETPOINT, 30);
            }
            case BLANK_IMAGE_BEHIND_GATEWAY -> {
                site.station.answer = DeadEndTest::blank;
                yield () -> site.station.answer = inputs -> inputs;
            }
            default -> () -> site.gateway.habits.remove(SimulatedGateway.Habit.WITHHOLDS_INPUTS);
        };
        site.gateway.abort(0x24);
        return cure;
    }

    private Unit add(String model, ModuleKind module) {
        unit = plant.add(model, module);
        return unit;
    }

    /** Lets an earlier process leave the station held. */
    private void holdIf(boolean held) {
        if (held) {
            unit.onStop = OnStop.HOLD;
            unit.start().stop();
            plant.kill();
        }
    }

    private Runnable startedUntil(Runnable cure) {
        unit.start();
        return cure;
    }

    private Runnable answering(UnaryOperator<Bytes> oddly) {
        unit.answer = oddly;
        return startedUntil(() -> unit.answer = inputs -> inputs);
    }

    private static Bytes refused(Bytes inputs, String error) {
        return inputs.slice(0, inputs.length() - 4).concat(Bytes.hex(error + " 00 00 00"));
    }

    private static Bytes blank(Bytes inputs) {
        int image = inputs.length() - CHANNEL_BYTES;
        return Bytes.copyOf(new byte[image]).concat(inputs.slice(image, inputs.length()));
    }

    /** Stays in the state for a while, so that it is no passing one. */
    private Runnable enter(State state) {
        Runnable cure = arrange(state);
        plant.run(20);
        plant.until(() ->
                Objects.toString(unit.controller.publisher().offlineReason()).contains(state.reason));
        unit.changes.clear();
        return cure;
    }

    @ParameterizedTest
    @EnumSource
    void itEndsWithItsCause(State state) {
        enter(state).run();
        long cured = plant.ticker.nanos();
        unit.awaitGood();

        assertThat((plant.ticker.nanos() - cured) / 1e9).as("seconds").isLessThan(15);
        assertThat(unit.changes).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(to = "EQUAL_SETPOINTS_BEHIND_GATEWAY")
    void meanwhileSwitchingOffWorksAndLasts(State state) {
        Runnable cure = enter(state);
        unit.device.setMode(1, Mode.ON, true);

        assertThat(unit.ok(OFF)).isEqualTo(false);
        assertThat(unit.device.is(1, Mode.ON)).isFalse();

        plant.run(20);
        cure.run();
        unit.awaitGood();
        plant.run(3);
        assertThat(unit.zone(1).on()).isFalse();
        assertThat(unit.changes).doesNotContain(new Change.OfMode(1, Mode.ON, true));
    }

    @ParameterizedTest
    @EnumSource(from = "SILENT_CHANNEL")
    void withoutAChannelItFails(State state) {
        enter(state);

        assertThat(unit.send(OFF).reason()).isEqualTo(state == State.SILENT_CHANNEL ? Reason.TIMEOUT : Reason.OFFLINE);
    }

    @ParameterizedTest
    @EnumSource
    void everyOtherCommandFailsAtOnce(State state) {
        enter(state);

        CompletableFuture<List<CommandResult>> results =
                unit.submit("[{'read':'on','zone':1},{'write':'on','value':true,'zone':1}]");

        assertThat(results).isDone();
        assertThat(results.join()).extracting(CommandResult::reason).containsOnly(Reason.OFFLINE);
    }

    @ParameterizedTest
    @EnumSource(names = {"ZONE_LACKING", "ZONE_LACKING_WHILE_HELD", "ZONE_LACKING_IN_PARAMETER_MODULE", "BLANK_IMAGE"})
    void aBatchGetsNoMoreThanItsSwitchOffs(State state) {
        enter(state);

        List<CommandResult> results = unit.sendAll(
                "[{'read':'on','zone':1},{'write':'on','value':false,'persist':true,'zone':1},{'write':'xpHeating','value':7,'zone':1}]");

        assertThat(results).extracting(CommandResult::reason).containsExactly(Reason.OFFLINE, null, Reason.OFFLINE);
        assertThat(unit.changes).containsExactly(new Change.OfMode(1, Mode.ON, false), new Change.Stored(1, Codes.ON));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
    void switchingOffWorksAtAnyMomentOfAFurtherLook(double seconds) {
        enter(State.SAME_DIGITS);
        plant.run(seconds);

        unit.ok(OFF);
        plant.run(20);

        assertThat(unit.changes).containsExactly(new Change.OfMode(1, Mode.ON, false));
    }

    @Test
    void aStopDoesNotPutBackWhatWasSwitchedOffWithoutAStatus() {
        enter(State.BLANK_IMAGE);
        unit.ok(OFF);

        unit.stop();

        assertThat(unit.state()).containsExactly("80.0 []");
    }

    @ParameterizedTest
    @EnumSource(names = {"WRONG_DECIMALS", "SILENT_CHANNEL_WHILE_HELD"})
    void inLocalModeItIsRefused(State state) {
        enter(state);
        unit.device.setRemote(false);
        plant.run(1);

        assertThat(unit.send(OFF).reason()).isEqualTo(Reason.NOT_REMOTE);
    }

    @Test
    void aGatewayThatShowsItsInputsAgainIsFoundWithinAMinute() {
        enter(State.EQUAL_SETPOINTS_BEHIND_GATEWAY);
        site.gateway.habits.remove(SimulatedGateway.Habit.WITHHOLDS_INPUTS);

        plant.run(60);

        assertThat(unit.image().reason()).isNull();
    }

    @Test
    void aUnitThatWasSwitchedOnAfterItsEvacuationIsLeftOutForTwiceItsEvacuationTime() {
        enter(State.POSSIBLE_EVACUATION_BEHIND_GATEWAY).run();
        unit.device.setMode(1, Mode.EVACUATING, false);
        plant.run(95);
        assertThat(unit.image().reason()).contains("120 s");

        plant.run(15);

        assertThat(unit.zone(1).on()).isTrue();
        assertThat(unit.changes).isEmpty();
    }
}
