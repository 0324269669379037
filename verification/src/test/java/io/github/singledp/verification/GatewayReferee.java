// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Sets aside the changes that the manual announces for a process module, and leaves all else to the
 * {@link Referee}. No announced change switches a unit on, except the stated outputs at the start of a route.
 */
final class GatewayReferee {

    /** The firmware's loop and its reaction time. */
    private static final long REACTION = Duration.ofSeconds(1).toNanos();

    private static final long HOLD_TIME = Duration.ofMillis(1900).toNanos();

    /** The hold time, and the time for either side to notice. */
    private static final long AFTERMATH = Duration.ofSeconds(3).toNanos();

    /** From the end of the parameter module until the unit has acted on the first outputs. */
    private static final long DETOUR = Duration.ofSeconds(5).toNanos();

    final Referee referee;
    private final Unit unit;
    private final GatewayStation station;
    private final Ticker ticker;

    private long troubleAt;
    private long zerosAt = -REACTION;
    private long statedUntil;
    private long resumingUntil;
    private Double setpointBeforeZeros;

    /** Whether the controller has been online since the last fault. */
    private boolean recovered;

    /** What the gateway's last outputs would do again, and since when: undo the zeros of the unit's chip, or store. */
    private final Map<Change, Long> repeatable = new HashMap<>();

    /** What would undo the zeros that the gateway sent on its return from the parameter module. */
    private final Set<Change> clearedAfterDetour = new HashSet<>();

    /** When the gateway last ran the parameter module in place of a process module. */
    private long detourAt = -DETOUR;

    private long evacuationBegan = -AFTERMATH;
    private long coolDownEndedAt = -AFTERMATH;
    private boolean lostAsCoolDownEnded;

    /** Whether an evacuation ran when the route started. */
    private boolean evacuatedAtStart;

    /** Until when an evacuation ran whose command was taken back, because it met local mode. */
    private long evacuatedUnconfirmedUntil = -AFTERMATH;

    /** Until when a cool-down ran that the stated outputs could not cancel. They switch the unit on at its end. */
    private long cooledFromStartUntil = -REACTION;

    GatewayReferee(Unit unit, Traits traits, GatewayStation station, Ticker ticker, Timeline timeline) {
        this.referee = new Referee(unit, traits, ticker, timeline);
        this.unit = unit;
        this.station = station;
        this.ticker = ticker;
        referee.history.confirmationDelay = unit.module.hasChannel() ? 0 : HOLD_TIME;
        Subscription.Sink judge = unit.sink;
        unit.sink = (image, news) -> {
            if (image.reason() == null) {
                statedUntil = Math.min(statedUntil, ticker.nanos() + REACTION);
                recovered = ticker.nanos() - troubleAt > AFTERMATH;
                resumingUntil = Math.min(resumingUntil, ticker.nanos() + REACTION);
            } else {
                if (resumingUntil != Long.MAX_VALUE) {
                    lostAsCoolDownEnded = ticker.nanos() - coolDownEndedAt < 2 * AFTERMATH;
                }
                resumingUntil = Long.MAX_VALUE;
            }
            judge.accept(image, news);
        };
        unit.device.observe(this::changed);
        // The gateway sends zeros and held outputs of its own, so only the changes that they cause are judged.
        unit.device.observeOutputs(referee.wire::passedOn);
        referee.wire.isMastersTime = () -> unit.controller.publisher().isOnline();
    }

    /** A route starts, and sends its stated outputs until the first inputs. */
    void started() {
        statedUntil = Long.MAX_VALUE;
        evacuatedAtStart = false;
        referee.knows(1, VirtualGateway.STATED_SETPOINT);
    }

    boolean isStarting() {
        return unit.module.hasImage() && ticker.nanos() < statedUntil;
    }

    /** {@code troubled} is whether a fault lasts. Without one, we must never make a gateway send zeros. */
    void step(boolean troubled) {
        long now = ticker.nanos();
        troubleAt = troubled ? now : troubleAt;
        recovered &= !troubled;
        if (isStarting() && unit.device.is(1, Mode.EVACUATING)) {
            // The stated outputs take effect at its end.
            statedUntil = Math.max(statedUntil, now + REACTION);
            evacuatedAtStart = true;
        }
        if (unit.device.is(1, Mode.EVACUATING)
                && (now - evacuatedUnconfirmedUntil < REACTION
                        || (!unit.device.isRemote() && now - evacuationBegan < REACTION))) {
            evacuatedUnconfirmedUntil = now;
        }
        if (unit.device.is(1, Mode.COOLING_DOWN) && (isStarting() || now - cooledFromStartUntil < REACTION)) {
            cooledFromStartUntil = now;
        }
        if (unit.module.hasImage() && unit.controller.module().equals(ModuleKind.CHANNEL)) {
            detourAt = now;
        }
        if (unit.module.hasImage() && station.sendsZeros()) {
            if (now - zerosAt > REACTION && recovered && !meansZeros(now)) {
                referee.verdicts.breach("the outputs became invalid without a fault");
            }
            zerosAt = now;
        }
        referee.step();
    }

    /** Setpoint 0 and off are all zeros too, unless there is a channel. */
    private boolean meansZeros(long now) {
        Bytes ours = unit.module.hasChannel() ? null : unit.controller.outputs(now);
        return ours != null && ours.isAllZero();
    }

    private void changed(Change change) {
        Excuse excuse = unit.module.hasImage() || change instanceof Change.Stored ? excuseFor(change) : null;
        if (unit.device.isClearingOutputs() && referee.inverse(change) != null) {
            repeatable.put(referee.inverse(change), ticker.nanos());
            if (unit.device.is(1, Mode.EVACUATING)) {
                repeatable.put(Referee.EVACUATION, ticker.nanos());
            }
        } else if (change instanceof Change.Stored && excuse == null) {
            repeatable.put(change, ticker.nanos());
        }
        if (change.equals(Referee.EVACUATION)) {
            evacuationBegan = ticker.nanos();
        }
        if (change.equals(new Change.OfMode(1, Mode.COOLING_DOWN, false)) && excuse != Excuse.GATEWAY_ZEROS) {
            coolDownEndedAt = ticker.nanos();
        }
        if (excuse == Excuse.GATEWAY_ZEROS && ticker.nanos() - detourAt < DETOUR) {
            clearedAfterDetour.add(referee.inverse(change));
            if (change.equals(Referee.OFF)) {
                // The first reply may show that, and is followed towards less heat.
                clearedAfterDetour.add(change);
            }
        } else if (ticker.nanos() - detourAt >= DETOUR) {
            clearedAfterDetour.clear();
        }
        if (excuse == Excuse.GATEWAY_ZEROS && referee.inverse(change) instanceof Change.OfParameter before) {
            setpointBeforeZeros = before.value();
        }
        if (excuse == null) {
            referee.changed(change);
        } else {
            referee.verdicts.note(() -> "changed: " + change);
            referee.verdicts.count(excuse);
            referee.overruled(change);
        }
    }

    private Excuse excuseFor(Change change) {
        long now = ticker.nanos();
        if ((unit.device.isClearingOutputs() || now - zerosAt < REACTION) && isDueTo(change, 0, false)) {
            return Excuse.GATEWAY_ZEROS;
        }
        if ((isStarting() && isDueTo(change, VirtualGateway.STATED_SETPOINT, true))
                || (now - cooledFromStartUntil < REACTION && change.equals(Referee.ON))) {
            return Excuse.GATEWAY_STATED_OUTPUTS;
        }
        boolean off = change.equals(Referee.OFF);
        // A fault delays the outputs that end that moment.
        boolean delayed = now - troubleAt < AFTERMATH && now - statedUntil < AFTERMATH;
        boolean switched = change instanceof Change.OfMode mode && mode.mode() == Mode.ON;
        if ((off && evacuatedAtStart && (isStarting() || delayed))
                || (switched && !unit.device.is(1, Mode.EVACUATING) && now - evacuatedUnconfirmedUntil < REACTION)) {
            return Excuse.GATEWAY_RUN_AFTER_EVACUATION;
        }
        if (now < resumingUntil
                && Stream.of(referee.knownSetpoint(1), setpointBeforeZeros)
                        .anyMatch(last -> last != null
                                && change.equals(new Change.OfParameter(
                                        1, Codes.SETPOINT, DeviceHistory.withinLimits(unit, 1, last))))) {
            return Excuse.GATEWAY_LAST_SETPOINT;
        }
        if (now - detourAt < DETOUR && clearedAfterDetour.remove(change)) {
            return Excuse.GATEWAY_DETOUR;
        }
        if (off && lostAsCoolDownEnded && now < resumingUntil) {
            return Excuse.GATEWAY_CANCELLED_COOL_DOWN;
        }
        Long cleared = repeatable.remove(change);
        return cleared != null
                        && now - cleared < AFTERMATH
                        && now - troubleAt < AFTERMATH
                        && (!(change instanceof Change.Stored) || now < resumingUntil)
                ? Excuse.GATEWAY_RESENDS
                : null;
    }

    /** Whether outputs with this setpoint, this switch and no other bit explain the change. */
    private boolean isDueTo(Change change, int setpoint, boolean on) {
        return change instanceof Change.OfMode mode
                ? mode.active() == (on && mode.mode() == Mode.ON)
                : change.equals(
                        new Change.OfParameter(1, Codes.SETPOINT, DeviceHistory.withinLimits(unit, 1, setpoint)));
    }
}
