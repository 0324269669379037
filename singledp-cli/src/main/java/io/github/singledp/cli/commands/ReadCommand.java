// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.cli.session.Batches;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.stop.StoppedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Reads parameters.")
public final class ReadCommand extends Subcommand {
    @Mixin
    private ReachOptions options = new ReachOptions();

    @Parameters(arity = "1..*", paramLabel = "PARAMETER", description = "A name, or a code such as 0x40.")
    private List<String> names = List.of();

    @Option(names = "--zone", paramLabel = "N", converter = ZoneChoice.Converter.class, description = "Default: all.")
    private @Nullable ZoneChoice choice;

    @Option(
            names = "--json",
            description = "Prints the result, or for several parameters or zones an array of results.")
    private boolean json;

    @Override
    protected void run() throws IOException, StoppedException {
        Reach controller = options.find(this);
        Integer zone = ZoneChoice.numberOf(choice);
        ParameterCatalog model = controller.model();
        ModuleChoice module = ModuleChoice.forNames(model, names);
        // Unlike the others, the parameter module is the same for any number of zones.
        boolean countsZones = zone == null
                && controller.zones() == null
                && model.isMultizone()
                && controller.usesParameterModule(module);
        try (Session session =
                controller.connect(module, countsZones ? Integer.valueOf(model.mostZones()) : zone, stop())) {
            int zones =
                    countsZones ? countZones(session, model) : Math.max(1, requireNonNullElse(controller.zones(), 1));
            report(send(session, model, zone != null ? reads(model, zone, zone) : reads(model, 1, zones)), json);
        }
    }

    /** A batch with a wrong name is refused whole, and takes no time. */
    private List<CommandResult> send(Session session, ParameterCatalog model, List<Command> reads)
            throws StoppedException {
        if (!names.stream().allMatch(model::knows)) {
            return session.send(reads);
        }
        List<CommandResult> results = new ArrayList<>();
        Batches.read(session, reads, (index, result) -> results.add(result));
        return results;
    }

    private List<Command> reads(ParameterCatalog model, int firstZone, int lastZone) {
        return IntStream.rangeClosed(firstZone, lastZone)
                .boxed()
                .flatMap(each -> names.stream()
                        .filter(name -> each == firstZone || !isDeviceWide(model, name))
                        .map(name -> Command.read(name).inZone(each)))
                .toList();
    }

    private static boolean isDeviceWide(ParameterCatalog model, String name) {
        return model.find(name).filter(Parameter::deviceWide).isPresent();
    }

    /** Asks zone after zone, until the controller answers that it has no such zone. */
    private static int countZones(Session session, ParameterCatalog model) throws StoppedException {
        for (int next = 2; next <= model.mostZones(); next++) {
            List<CommandResult> results =
                    session.send(List.of(Command.read(Parameter.SETPOINT).inZone(next)));
            if (results.get(0).reason() == Reason.INVALID_COMMAND) {
                return next - 1;
            }
            Session.requireOk(results, result -> "");
        }
        return model.mostZones();
    }
}
