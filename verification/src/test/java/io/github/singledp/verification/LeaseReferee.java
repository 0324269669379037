// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.verification.Referee.MOMENT;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Watches an SSC's external temperature. The outputs hold one only while a command sends it, or for the lease that its
 * confirmation began. They hold it for all of that lease, unless something that the manual names has ended it.
 */
final class LeaseReferee {
    private static final int EXTENDED_OUTPUT_BYTES = 7;
    private static final long NEVER = Long.MIN_VALUE / 2;

    private final Unit unit;
    private final Ticker ticker;
    private final Verdicts verdicts;
    private final Supplier<Intent> running;

    /** As the image's raw number, or null. */
    private Integer onWire;

    private Double confirmed;
    private long confirmedAt = NEVER;
    /** When a loss, a stop, a takeover or local mode may last have ended a lease. */
    private long disturbedAt = NEVER;

    private boolean awaitsEffect;
    /** A retry can repeat the outputs of a command that has just failed. */
    private Double failed;

    private long failedAt = NEVER;

    /** {@code running} gives the command under way, or null. */
    LeaseReferee(Unit unit, Ticker ticker, Verdicts verdicts, Supplier<Intent> running) {
        this.unit = unit;
        this.ticker = ticker;
        this.verdicts = verdicts;
        this.running = running;
    }

    void received(Bytes image) {
        onWire = image.length() == EXTENDED_OUTPUT_BYTES && (image.unsigned(2) & 0x80) != 0 ? image.signed16(3) : null;
        if (image.isEmpty()) {
            disturbed();
        }
        if (onWire == null && confirmed == null) {
            return;
        }
        long now = ticker.nanos();
        long left = confirmedAt + VirtualPlant.LEASE.toNanos() - now;
        Intent asking = running.get();
        boolean isAsked = asking != null && asking.lease() != null;
        if (onWire != null
                && !(isAsked && isOnWire(asking.lease().degrees()))
                && !(left > -MOMENT && isOnWire(confirmed))
                && !(now - failedAt < MOMENT && isOnWire(failed))) {
            verdicts.breach("an external temperature without a lease: " + onWire);
        } else if (left > 0 && !isAsked && isUndisturbed() && !isOnWire(confirmed)) {
            verdicts.breach("the lease of " + confirmed + " ended early");
        }
    }

    /** In whole degrees or in tenths, as the operator may change the unit at any time. */
    private boolean isOnWire(Double degrees) {
        if (degrees == null || onWire == null) {
            return degrees == null && onWire == null;
        }
        return onWire == Math.round(degrees) || onWire == Math.round(10 * degrees);
    }

    /** Local mode takes a moment to show. */
    private boolean isUndisturbed() {
        return disturbedAt < confirmedAt - MOMENT;
    }

    void disturbed() {
        disturbedAt = ticker.nanos();
    }

    /** For a command that was confirmed, or whose outcome is unknown. */
    void ended(Intent intent, boolean ok) {
        Intent.Lease asked = intent.lease();
        if (asked == null) {
            return;
        }
        awaitsEffect = false;
        if (ok) {
            confirmed = asked.degrees();
            confirmedAt = ticker.nanos();
        } else {
            failed = asked.degrees();
            failedAt = ticker.nanos();
            // Control goes back to the sensor whatever the result.
            confirmed = failed == null ? null : confirmed;
        }
    }

    /** Whether the value that was just confirmed has reached a firmware that has yet to act on it. It then must. */
    boolean isAboutToTakeEffect() {
        awaitsEffect = unit.module.hasChannel() && isOnWire(confirmed);
        return awaitsEffect && verdicts.count(Excuse.EXTERNAL_TEMPERATURE_SEEN);
    }

    /** To be called after each step of the master. */
    void step() {
        if (unit.module.isExtended() && !unit.device.isRemote()) {
            disturbed();
        }
        // Some firmware ignores all outputs beside a setpoint that it rejects.
        awaitsEffect = awaitsEffect
                && isUndisturbed()
                && !unit.device.hasRejectedSetpointSince(1, confirmedAt)
                && !Objects.equals(unit.device.busTemperature(), confirmed);
        if (awaitsEffect && isOnWire(confirmed) && ticker.nanos() - confirmedAt > MOMENT) {
            verdicts.breach("ok, but the controller never went by the external temperature " + confirmed);
        }
    }
}
