package io.github.singledp.internal.control.session;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.outputs.ZoneControl;
import io.github.singledp.internal.control.polling.PollList;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Reads the setpoints that the outputs do not rule: those of zones in local mode, and those that were rejected. */
record SetpointFollower(ProcessSession session) implements PollList.Topic {
    @Override
    public List<ZoneParameter> targets() {
        List<ZoneParameter> targets = new ArrayList<>();
        for (ZoneControl zone : session.zones()) {
            ZoneInputs status = session.statusOf(zone);
            if (zone.isPresent() && !zone.hasProposal() && (!status.remote() || status.setpointRejected())) {
                targets.add(session.context.settings().target(zone.number, Parameter.SETPOINT));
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
        session.adopt(session.zones().get(target.zone() - 1), value);
    }

    @Override
    public void refused(ZoneParameter target, Refusal refusal) {
        session.relearn();
    }
}
