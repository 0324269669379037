// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import io.github.singledp.cli.commands.ActionCommand;
import io.github.singledp.cli.commands.BackupCommand;
import io.github.singledp.cli.commands.CheckCommand;
import io.github.singledp.cli.commands.EventsCommand;
import io.github.singledp.cli.commands.GsdCommand;
import io.github.singledp.cli.commands.ParametersCommand;
import io.github.singledp.cli.commands.ReadCommand;
import io.github.singledp.cli.commands.RecipeCommand;
import io.github.singledp.cli.commands.ReleaseCommand;
import io.github.singledp.cli.commands.RestoreCommand;
import io.github.singledp.cli.commands.ScanCommand;
import io.github.singledp.cli.commands.TraceCommand;
import io.github.singledp.cli.commands.WatchCommand;
import io.github.singledp.cli.commands.WriteCommand;
import io.github.singledp.cli.runner.DemoCommand;
import io.github.singledp.cli.runner.RunCommand;
import io.github.singledp.cli.runner.ValidateCommand;
import io.github.singledp.cli.stop.Exit;
import io.github.singledp.cli.stop.Signal;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Results go to standard output; logs, progress and the one line of a failure go to standard error. */
@Command(
        name = "singledp",
        description = "A PROFIBUS DP master for SINGLE and Elotech temperature controllers.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class)
public final class Main {
    private static final String LOG_LEVEL = "org.slf4j.simpleLogger.defaultLogLevel";

    private Main() {}

    public static void main(String[] args) {
        // Camel lower-cases option names and formats file names in the default locale, which fails in Turkish and
        // gives other digits in Arabic.
        Locale.setDefault(Locale.ROOT);
        String command = args.length > 0 ? args[0] : "";
        if (System.getProperty(LOG_LEVEL) == null) {
            System.setProperty(LOG_LEVEL, command.equals("run") ? "info" : "error");
        }
        StopRequest stop = new StopRequest();
        Exit exit = Exit.install(stop, timeToStop(command));
        exit.on(Signal.INT);
        exit.on(Signal.TERM);
        if (command.equals("run")) {
            Signal.HUP.handleEvenIfIgnored(RunCommand::onHangUp);
        } else {
            exit.on(Signal.HUP);
        }
        exit.after(() -> execute(
                commandLine(args),
                stop,
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    private static Duration timeToStop(String command) {
        return switch (command) {
            // Routes have their own limit, camel.main.shutdownTimeout, which the user may raise.
            case "run" -> Duration.ofDays(1);
            // It may have to put back and store the setpoints of 16 zones on slow firmware.
            case "check" -> Duration.ofMinutes(5);
            default -> Duration.ofSeconds(20);
        };
    }

    /** With only the command that the arguments ask for, or else with all. */
    static CommandLine commandLine(String... args) {
        Map<String, Supplier<Subcommand>> all = new LinkedHashMap<>();
        all.put("demo", DemoCommand::new);
        all.put("run", RunCommand::new);
        all.put("validate", ValidateCommand::new);
        all.put("scan", ScanCommand::new);
        all.put("check", CheckCommand::new);
        all.put("gsd", GsdCommand::new);
        all.put("parameters", ParametersCommand::new);
        all.put("read", ReadCommand::new);
        all.put("write", WriteCommand::new);
        all.put("action", ActionCommand::new);
        all.put("watch", WatchCommand::new);
        all.put("backup", BackupCommand::new);
        all.put("restore", RestoreCommand::new);
        all.put("recipe", RecipeCommand::new);
        all.put("events", EventsCommand::new);
        all.put("release", ReleaseCommand::new);
        all.put("trace", TraceCommand::new);
        // Reflecting on commands that are not asked for would slow every start.
        if (args.length > 0 && all.containsKey(args[0])) {
            all.keySet().retainAll(Set.of(args[0]));
        }
        CommandLine commandLine = new CommandLine(new Main());
        all.forEach((name, command) -> commandLine.addSubcommand(name, command.get()));
        return commandLine;
    }

    static int execute(PrintWriter out, PrintWriter err, String... args) {
        return execute(commandLine(args), new StopRequest(), out, err, args);
    }

    static int execute(CommandLine commandLine, StopRequest stop, PrintWriter out, PrintWriter err, String... args) {
        commandLine
                .getSubcommands()
                .values()
                .forEach(each -> each.<Subcommand>getCommand().heed(stop));
        return commandLine
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((failure, given) -> {
                    String help = failure.getCommandLine().getCommandSpec().qualifiedName() + " --help";
                    err.println("singledp: " + failure.getMessage() + "; see " + help);
                    return CommandLine.ExitCode.USAGE;
                })
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof StoppedException) {
                        return CommandLine.ExitCode.SOFTWARE;
                    }
                    LoggerFactory.getLogger(Main.class).debug("The failure in full", failure);
                    String line = Failure.oneLine(failure);
                    boolean serviceWouldDo = line.contains(Subcommand.PORT_IN_USE)
                            && command.getCommandSpec().findOption("--service") != null;
                    err.println("singledp: " + line + (serviceWouldDo ? Subcommand.TRY_SERVICE : ""));
                    return CommandLine.ExitCode.SOFTWARE;
                })
                .execute(args);
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() throws IOException {
            return new String[] {
                "singledp " + TextFiles.resource("/singledp-version.txt").strip()
            };
        }
    }
}
