// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.context.Findings.ReadInputs;
import io.github.singledp.internal.control.outputs.Observation;
import io.github.singledp.internal.control.outputs.Observation.Certainty;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.model.Switch;
import java.util.List;

/** Keeps a session's outputs in step with the status bits, from the moment that those can be trusted. */
final class StatusFollower {

    private final Context context;
    private final Observation start;
    private final Zones zones;

    /** False while the status may still show what happened before our first outputs, rather than their effect. */
    private boolean trusted;

    StatusFollower(Context context, Observation start, Zones zones) {
        this.context = context;
        this.start = start;
        this.zones = zones;
        this.trusted = start.certainty().isFromStatus();
        if (isPuttingBack()) {
            // An R4000 has stored the setpoint that the zeros gave it, so it is to store the repair too.
            zones.all().forEach(zone -> zone.propose(outputs -> outputs.withSetpoint(outputs.setpoint(), true)));
        }
    }

    boolean trustsStatus() {
        return trusted;
    }

    boolean isPuttingBack() {
        return !trusted && start.certainty() == Certainty.OWED;
    }

    /** To be called once the controller has acted on the first outputs. */
    void trustStatus() {
        if (!trusted) {
            trusted = true;
            zones.all().forEach(ZoneControl::accept);
            zones.all().forEach(ZoneControl::follow);
        }
    }

    /** To be called with each valid reply, after the zones have been shown it. */
    void follow(boolean firstReply) {
        boolean unseen = start.certainty() == Certainty.READ || start.certainty() == Certainty.HELD;
        if (firstReply && unseen && context.knowledge().findings().readInputs() != ReadInputs.STALE) {
            List<Integer> misjudged = zones.correct();
            if (!misjudged.isEmpty()) {
                context.warnOfChange(
                        "without Rd_Inp, the first outputs did not match the switches of zone " + misjudged);
            }
        }
        if (isPuttingBack() && zones.isLocal()) {
            // In local mode the controller ignores the put-back, so it is given up.
            zones.all().stream().filter(zone -> zone.outputs().store()).forEach(zone -> {
                zone.abort();
                zone.doubtSetpoint();
            });
        }
        for (ZoneControl zone : zones.all()) {
            if (trusted || !zone.status().remote()) {
                zone.follow();
            }
        }
    }

    /** The state to put back if the session ended now. {@code shown} is whether the zones have had any status. */
    Observation atStake(boolean shown) {
        boolean local = shown && zones.isLocal();
        if (local || trusted) {
            return zones.observe(local ? Certainty.LOCAL : Certainty.SHOWN);
        }
        if (shown && start.certainty() != Certainty.OWED) {
            return zones.observe(start.certainty());
        }
        // A zone can be switched off before it has shown any status.
        return start.map(
                start.certainty(),
                zone -> zone.without(which -> which == Switch.ON
                        && !zones.get(zone.number()).outputs().is(which)));
    }
}
