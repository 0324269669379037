package io.github.singledp.internal.control;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.Cell;
import io.github.singledp.internal.image.Publisher;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.model.Model;

/** What the stages of one controller share. */
record Context(
        ControllerSettings settings,
        Waits waits,
        WearGuard wear,
        Publisher publisher,
        PolledParameters polled,
        StateLog log) {
    Model model() {
        return settings.model();
    }

    ParameterChannel newChannel() {
        return new ParameterChannel(model(), waits);
    }

    void checkWear(Cell cell) {
        wear.check(cell, settings.wearBudget(), waits.now());
    }

    void spendWear(Cell cell) {
        wear.spend(cell, settings.wearBudget(), waits.now());
    }

    /** Gives back the write cycle if the refusal says that nothing changed. */
    Refusal refundWear(Cell cell, Refusal refusal) {
        if (refusal.reason().changedNothing()) {
            wear.refund(cell, settings.wearBudget());
        }
        return refusal;
    }
}
