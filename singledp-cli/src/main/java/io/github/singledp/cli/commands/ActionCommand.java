// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.StoppedException;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Starts an action, and waits for the controller to confirm that it has begun.")
public final class ActionCommand extends Subcommand {
    @Mixin
    private ReachOptions options = new ReachOptions();

    @Parameters(
            paramLabel = "NAME",
            description = "autotune, abortAutotune, evacuate (SINGLE) or clearErrors (Elotech).")
    private String name = "";

    @Option(
            names = "--zone",
            paramLabel = "N",
            converter = ZoneChoice.Converter.class,
            description = "Elotech: the zone, or all.")
    private @Nullable ZoneChoice zone;

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Override
    protected void run() throws IOException, StoppedException {
        Reach controller = options.find(this);
        Map<String, @Nullable Object> action = new HashMap<>(Map.of("action", name));
        action.put("zone", ZoneChoice.valueOf(zone));

        try (Session session = controller.connect(
                ModuleChoice.forAction(controller.model(), name), ZoneChoice.numberOf(zone), stop())) {
            sendAndReport(session, action, json);
        }
    }
}
