// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.session;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.context.Context;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.outputs.Zones;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Reads the setpoints that the outputs do not rule: those that are unknown or rejected, and all in local mode. */
record SetpointFollower(Context context, Zones zones, ProcessSession session) implements PollList.Topic {

    @Override
    public List<ZoneParameter> targets() {
        List<ZoneParameter> targets = new ArrayList<>();
        for (ZoneControl zone : zones.all()) {
            if (!(zone.setpoint().known() && zone.status().obeys()) && zone.canAdopt()) {
                targets.add(context.settings().target(zone.number(), Parameter.SETPOINT));
            }
        }
        return targets;
    }

    @Override
    public long periodNanos() {
        return 0;
    }

    @Override
    public void read(ZoneParameter target, BigDecimal value) {
        if (session.isExchanging()) {
            session.adopt(zones.get(target.zone()), value);
        }
    }

    @Override
    public void refused(ZoneParameter target, Refusal refusal) {
        boolean lacking = refusal.reason() == Reason.INVALID_COMMAND
                && target.zone() > context.settings().zones();
        if (!lacking && session.isExchanging()) {
            session.failed("the setpoint of zone %s cannot be read (%s); check model and zones"
                    .formatted(target.zone(), refusal.getMessage()));
        }
    }
}
