package io.github.singledp.internal.control;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.Cell;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Reads the setpoints that the outputs do not rule: those of zones in local mode, and those that were rejected. */
record SetpointFollower(ProcessSession session) implements Round.Topic {
    @Override
    public List<Cell> cells() {
        List<Cell> cells = new ArrayList<>();
        for (ZoneControl zone : session.zones()) {
            ZoneInputs status = session.statusOf(zone);
            if (zone.isPresent() && !zone.hasProposal() && (!status.remote() || status.setpointRejected())) {
                cells.add(session.context.settings().cell(zone.number, Parameter.SETPOINT));
            }
        }
        return cells;
    }

    @Override
    public long periodNanos() {
        return 0;
    }

    @Override
    public void read(Cell cell, BigDecimal value) {
        session.adopt(session.zones().get(cell.zone() - 1), value);
    }

    @Override
    public void refused(Cell cell, Refusal refusal) {
        session.relearn();
    }
}
