// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = "Writes a parameter, and waits for the controller to confirm it.",
        preprocessor = WriteCommand.NegativeValues.class)
public final class WriteCommand extends Subcommand {
    @Mixin
    private ReachOptions options = new ReachOptions();

    @Parameters(index = "0", paramLabel = "PARAMETER", description = "A name, or a code such as 0x40.")
    private String name = "";

    @Parameters(index = "1", paramLabel = "VALUE", description = "A number such as 80.5 or 80,5; on or off.")
    private String value = "";

    @Option(
            names = "--zone",
            paramLabel = "N",
            converter = ZoneChoice.Converter.class,
            description = "Elotech: the zone, or all.")
    private @Nullable ZoneChoice zone;

    @Option(names = "--persist", description = "Stores the value, so that it survives a power cycle.")
    private boolean persist;

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Override
    protected void run() throws IOException, StoppedException {
        Reach controller = options.find(this);
        Map<String, @Nullable Object> write =
                new HashMap<>(Map.of("write", name, "value", Typed.value(value), "persist", persist));
        write.put("zone", ZoneChoice.valueOf(zone));

        try (Session session = controller.connect(
                ModuleChoice.forNames(controller.model(), List.of(name)), ZoneChoice.numberOf(zone), stop())) {
            sendAndReport(session, write, json);
        }
    }

    /** picocli knows -5.5 for a number, but would take -5,5 for an option. */
    static final class NegativeValues implements CommandLine.IParameterPreprocessor {
        @Override
        @SuppressWarnings("JdkObsolete") // The signature is picocli's.
        public boolean preprocess(Stack<String> args, CommandSpec command, ArgSpec argument, Map<String, Object> info) {
            try {
                args.replaceAll(each -> each.startsWith("-") && Typed.hasDecimalComma(each) ? Typed.value(each) : each);
            } catch (Failure e) {
                throw new CommandLine.ParameterException(command.commandLine(), e.getMessage(), e);
            }
            return false;
        }
    }
}
