// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the Debian package's shell completion and manual page, from the commands' annotations. */
public final class ShellHelp {
    private static final String ENDING = """
            .SH FILES
            .TP
            .I /etc/singledp
            The routes and properties of the service.
            .TP
            .I /var/lib/singledp
            What the service records, and the messages that wait for a broker or a database.
            .SH SEE ALSO
            The manual begins at /usr/share/doc/singledp/README.md.
            Read docs/safety.md in that folder before you connect a machine.
            """;

    private ShellHelp() {}

    /** The argument is the folder that becomes {@code /usr/share}. */
    public static void main(String[] args) throws IOException {
        CommandLine singledp = Main.commandLine();
        Path completions = Files.createDirectories(Path.of(args[0], "bash-completion", "completions"));
        Files.writeString(completions.resolve("singledp"), AutoComplete.bash("singledp", singledp));
        Path pages = Files.createDirectories(Path.of(args[0], "man", "man1"));
        try (OutputStream page = new GZIPOutputStream(Files.newOutputStream(pages.resolve("singledp.1.gz")))) {
            page.write(manualPage(singledp).getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Picocli's own generator writes AsciiDoc, and converting that would bring JRuby into the build. */
    private static String manualPage(CommandLine singledp) {
        CommandSpec top = singledp.getCommandSpec();
        StringBuilder page = new StringBuilder()
                .append(".TH SINGLEDP 1 \"\" \"" + top.version()[0] + "\"\n.nh\n.ad l\n")
                .append(".SH NAME\nsingledp \\- " + text(top.usageMessage().description()))
                .append(".SH SYNOPSIS\n.B singledp\n.I COMMAND\n.RI [ OPTION ...]\n")
                .append(".SH OPTIONS\n");
        top.options().forEach(option -> page.append(entry(option)));
        page.append(".SH COMMANDS\n");
        singledp.getSubcommands().forEach((name, command) -> {
            CommandSpec spec = command.getCommandSpec();
            page.append(".SS " + name + "\n")
                    .append(text(command.getHelpFactory()
                            .create(spec, Help.defaultColorScheme(Help.Ansi.OFF))
                            .synopsis(0)))
                    .append(".PP\n" + text(spec.usageMessage().description()));
            spec.args().stream()
                    .filter(argument -> !argument.hidden() && !argument.inherited() && !isStandard(argument))
                    .forEach(argument -> page.append(entry(argument)));
        });
        return page + ENDING;
    }

    private static boolean isStandard(ArgSpec argument) {
        return argument instanceof OptionSpec option && (option.usageHelp() || option.versionHelp());
    }

    private static String entry(ArgSpec argument) {
        String label = argument instanceof OptionSpec option
                ? String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
                : argument.paramLabel();
        return ".TP\n.B " + text(label) + text(argument.description());
    }

    /** One line, which roff cannot take for a request. */
    private static String text(String... lines) {
        String plain = String.join(" ", lines).strip().replaceAll("\\s+", " ");
        return "\\&" + plain.replace("\\", "\\e").replace("-", "\\-") + "\n";
    }
}
