package io.github.singledp.cli.commands;

import io.github.singledp.cli.backup.Backup;
import io.github.singledp.cli.backup.Restoration;
import io.github.singledp.cli.backup.Restoration.Difference;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.cli.terminal.TextFiles;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.model.ModuleKind;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Shows how a controller differs from a backup, and with --yes writes the differences. It never switches on, tunes or evacuates.")
public final class RestoreCommand extends Subcommand {
    @Mixin
    private ControllerOptions controller = new ControllerOptions();

    @Parameters(paramLabel = "FILE")
    private Path file = Path.of("");

    @Option(names = "--yes", description = "Writes the differences.")
    private boolean yes;

    @Option(names = "--ram-only", description = "Does not store them, so a power cycle undoes the restore.")
    private boolean ramOnly;

    @Override
    protected void run() throws InterruptedException {
        Backup backup = load();
        try (Session session = controller.connect(ModuleKind.PARAMETER, backup.zones())) {
            Restoration restoration = new Restoration(session, backup);
            List<Difference> differences = restoration.differences();
            if (differences.isEmpty()) {
                out().println("The controller already has the backup's settings.");
                return;
            }
            Table table = new Table("ZONE", "PARAMETER", "CONTROLLER", "BACKUP");
            differences.forEach(each ->
                    table.add(each.target().zone(), each.target().parameter().name(), each.current(), each.wanted()));
            out().println(table);
            if (!yes) {
                throw new Failure(
                        "nothing was written; add --yes to restore these " + differences.size() + " value(s)");
            }
            List<Difference> left = restoration.run(!ramOnly);
            left.forEach(each ->
                    out().println("Not restored: " + Backup.label(each.target()) + ": " + restoration.whyLeft(each)));
            if (!left.isEmpty()) {
                throw new Failure(
                        "wrote %d value(s), but %d still differ".formatted(restoration.written(), left.size()));
            }
            out().println("Wrote " + restoration.written() + " value(s), and read all back.");
        }
    }

    private Backup load() {
        String text = TextFiles.read(file);
        Backup backup;
        try {
            backup = Backup.parse(text);
        } catch (Failure | Refusal | IllegalArgumentException e) {
            throw new Failure(file + ": " + e.getMessage(), e);
        }
        if (!backup.model().name().equals(controller.model().name())) {
            throw new Failure("%s is a backup of the model %s, not %s; nothing was written"
                    .formatted(file, backup.model().name(), controller.model().name()));
        }
        if (controller.zones() != null && controller.zones() < backup.zones()) {
            throw new Failure("%s has %d zones, but --zones is %d; remove the others from the file"
                    .formatted(file, backup.zones(), controller.zones()));
        }
        return backup;
    }
}
