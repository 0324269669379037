package io.github.singledp.verification;

import io.github.singledp.ProcessImage;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Sets aside the changes that docs/profinet.md announces for a process module, and leaves all else to the
 * {@link Referee}. No announced change switches a unit on, except the stated outputs at the start of a route.
 */
final class GatewayReferee {
    static final int STATED_SETPOINT = 80;

    /** The firmware's loop and its reaction time. */
    private static final long REACTION = Duration.ofSeconds(1).toNanos();
    /** The hold time, and the time for either side to notice. */
    private static final long AFTERMATH = Duration.ofSeconds(3).toNanos();

    final Referee referee;
    private final Unit unit;
    private final GatewayStation station;
    private final Ticker ticker;
    private final Consumer<String> breaches;
    private final Set<Change> lastSetpoints = new HashSet<>();
    private long troubleAt;
    private long zerosAt = -REACTION;
    private long statedUntil;
    /** When an evacuation from before the start of the route was last seen. */
    private long evacuatingAt = -AFTERMATH;

    GatewayReferee(Unit unit, Traits traits, GatewayStation station, Ticker ticker, Consumer<String> breaches) {
        this.referee = new Referee(unit, traits, ticker, breaches);
        this.unit = unit;
        this.station = station;
        this.ticker = ticker;
        this.breaches = breaches;
        Subscription.Sink judge = unit.sink;
        unit.sink = (image, news) -> {
            emitted(image);
            judge.accept(image, news);
        };
        unit.device.observe(this::changed);
    }

    /** A route starts, and sends its stated outputs until the first inputs. */
    void started() {
        statedUntil = Long.MAX_VALUE;
        lastSetpoints.add(new Change.OfParameter(1, Intent.SETPOINT, STATED_SETPOINT));
    }

    boolean isStarting() {
        return unit.module.hasImage() && ticker.nanos() < statedUntil;
    }

    /** {@code troubled} is whether a fault lasts. Without one, we must never make a gateway send zeros. */
    void step(boolean troubled) {
        long now = ticker.nanos();
        troubleAt = troubled ? now : troubleAt;
        if (isStarting() && unit.device.is(1, Mode.EVACUATING)) {
            // The stated outputs take effect at its end.
            statedUntil = Math.max(statedUntil, now + REACTION);
            evacuatingAt = now;
        }
        if (unit.module.hasImage() && station.sendsZeros()) {
            if (now - zerosAt > REACTION && now - troubleAt > AFTERMATH && !meansZeros(now)) {
                breaches.accept(unit.model.name() + " " + unit.module + ": the outputs became invalid without a fault");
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

    private void emitted(ProcessImage image) {
        if (image.reason() == null) {
            statedUntil = Math.min(statedUntil, ticker.nanos() + REACTION);
        }
    }

    private void changed(Change change) {
        boolean zeroed = unit.device.isClearingOutputs() || ticker.nanos() - zerosAt < REACTION;
        if (unit.module.hasImage()
                && ((zeroed && isDueTo(change, 0, false))
                        || (isStarting() && isDueTo(change, STATED_SETPOINT, true)))) {

            referee.disturbed();
        } else if (change.equals(new Change.OfMode(1, Mode.ON, false)) && ticker.nanos() - evacuatingAt < AFTERMATH) {
            // The unit is off after an evacuation, although the stated outputs ran it for a moment.
            referee.disturbed();
        } else if (!unit.module.hasChannel() && lastSetpoints.remove(change)) {
            referee.disturbed();
        } else {
            referee.changed(change);
        }
        if (change instanceof Change.OfParameter setpoint && setpoint.code() == Intent.SETPOINT) {
            noteSetpoint(setpoint);
        }
    }

    private void noteSetpoint(Change.OfParameter change) {
        // Without a channel, the setpoint that the zeros took away is sent again.
        if (change.value() != 0) {
            lastSetpoints.clear();
            lastSetpoints.add(change);
        }
    }

    /** Whether outputs with this setpoint, this switch and no other bit explain the change. */
    private static boolean isDueTo(Change change, int setpoint, boolean on) {
        return change instanceof Change.OfMode mode
                ? mode.active() == (on && mode.mode() == Mode.ON)
                : change.equals(new Change.OfParameter(change.zone(), Intent.SETPOINT, setpoint));
    }
}
