package io.github.singledp.cli.commands;

import io.github.singledp.Command;
import io.github.singledp.cli.session.BusSession;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.internal.control.context.Findings;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.service.stop.StoppedException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(description = "Takes a held station out of data exchange, and puts back what that changes.")
public final class ReleaseCommand extends Subcommand {

    @Mixin
    private ControllerOptions controller = new ControllerOptions();

    @Override
    protected void run() throws StoppedException {
        Knowledge knowledge;
        try (BusSession session = controller.complete().connectToRelease(stop())) {
            knowledge = session.knowledge();
            // A command runs only once the hold has ended, and the put-back with it.
            Session.requireOk(
                    session.send(List.of(Command.read(Parameter.SETPOINT).inZone(1))), failed -> "");
        }
        out().println(
                        knowledge.wasFoundHeld()
                                ? "The station is released. " + outcome(knowledge)
                                : "The station was not held.");
    }

    private static String outcome(Knowledge knowledge) {
        return knowledge.findings().leaving() == Findings.Leaving.CLEARS_STATE
                ? "That changed it, and what the warning lists is put back."
                : "There was nothing to put back.";
    }
}
