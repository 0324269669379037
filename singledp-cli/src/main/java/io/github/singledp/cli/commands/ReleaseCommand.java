// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.Command;
import io.github.singledp.cli.session.BusSession;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.tools.SideEffects;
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
        SideEffects effects;
        try (BusSession session = controller.complete().connectToRelease(stop())) {
            effects = session.effects();
            // A command runs only once the hold has ended, and the put-back with it.
            Session.requireOk(
                    session.send(List.of(Command.read(Parameter.SETPOINT).inZone(1))), failed -> "");
        }
        out().println(
                        effects.wasFoundHeld()
                                ? "The station is released. " + outcome(effects)
                                : "The station was not held.");
    }

    private static String outcome(SideEffects effects) {
        return effects.hasClearedState()
                ? "That changed it, and what the warning lists is put back."
                : "There was nothing to put back.";
    }
}
