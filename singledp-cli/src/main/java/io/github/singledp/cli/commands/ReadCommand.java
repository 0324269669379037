package io.github.singledp.cli.commands;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Subcommand;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Reads parameters.")
public final class ReadCommand extends Subcommand {
    @Mixin
    private ControllerOptions controller = new ControllerOptions();

    @Parameters(arity = "1..*", paramLabel = "PARAMETER", description = "A name, or a code such as 0x40.")
    private List<String> names = List.of();

    @Option(names = "--zone", paramLabel = "N")
    private @Nullable Integer zone;

    @Option(names = "--json", description = "Prints the result, or for several parameters an array of results.")
    private boolean json;

    @Override
    protected void run() throws IOException, InterruptedException {
        List<Command> reads = names.stream()
                .map(Command::read)
                .map(read -> zone == null ? read : read.inZone(zone))
                .toList();
        List<CommandResult> results;
        try (Session session = controller.connect(controller.moduleFor(names), zone)) {
            results = session.send(reads);
        }
        report(results, json);
    }
}
