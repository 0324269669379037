// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.backup.Backup;
import io.github.singledp.cli.backup.Comparison;
import io.github.singledp.cli.backup.Restoration;
import io.github.singledp.cli.backup.Selection;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description =
                "Shows how a controller differs from a backup, and with --yes restores its settings. It never switches on, tunes or evacuates.")
public final class RestoreCommand extends Subcommand {
    @Mixin
    private ReachOptions options = new ReachOptions();

    @Parameters(paramLabel = "FILE", description = "A file that backup has written.")
    private Path file = Path.of("");

    @Option(names = "--yes", description = "Writes the settings, and stores them.")
    private boolean yes;

    @Option(names = "--ram-only", description = "Does not store them, so a power cycle undoes the restore.")
    private boolean ramOnly;

    @Option(
            names = "--modes",
            description = "Also restores operating modes, such as the second setpoint, manual output and leak-stop.")
    private boolean modes;

    @Option(
            names = "--keep-calibration",
            description = "Leaves the sensors' offsets as they are. Use it for a spare controller.")
    private boolean keepCalibration;

    @Override
    protected void run() throws StoppedException {
        Reach controller = options.find(this);
        Selection selection = new Selection(load(controller), modes, keepCalibration);
        try (Session session =
                controller.connect(ModuleChoice.PARAMETER, selection.backup().zones(), stop())) {
            List<ZoneParameter> differing = preview(session, selection);
            int differences = differing.size();
            if (!yes && differences > 0) {
                throw new Failure("nothing was written; add --yes to restore these " + differences + " value(s)");
            }
            if (differences == 0) {
                out().println("The controller already has the backup's settings."
                        + (yes ? "" : " It does not tell whether they are stored; --yes stores them."));
            }
            if (yes && (differences > 0 || !ramOnly)) {
                restore(new Restoration(session, selection, !ramOnly), differing);
            }
        } catch (StoppedException e) {
            throw new Failure("interrupted; nothing was written", e);
        }
    }

    /** Prints what differs, and returns what of that a restore would write. */
    private List<ZoneParameter> preview(Session session, Selection selection) throws StoppedException {
        Map<ZoneParameter, Comparison> all;
        try (ProgressBar bar = new ProgressBar(err(), "Reading")) {
            all = selection
                    .backup()
                    .compare(
                            selection.writable(),
                            Backup.read(
                                    session,
                                    selection.writable(),
                                    bar.counter(selection.writable().size())));
        }
        Table restored = new Table("ZONE", "PARAMETER", "CONTROLLER", "BACKUP", "");
        Table leftOut = new Table("ZONE", "LEFT OUT", "CONTROLLER", "BACKUP", "BECAUSE IT");
        Set<Comparison> shown = new HashSet<>();
        List<ZoneParameter> differing = new ArrayList<>();
        for (Comparison each : all.values()) {
            ZoneParameter target = each.target();
            if (!each.differs()
                    || !shown.add(new Comparison(selection.cellOf(target), each.current(), each.wanted()))) {
                continue;
            }
            Parameter parameter = target.parameter();
            if (selection.restores(target)) {
                differing.add(target);
                restored.add(
                        target.zone(),
                        parameter.name(),
                        each.current(),
                        each.wanted(),
                        parameter.role() == Parameter.Role.CALIBRATION
                                ? "calibration of the old sensor; --keep-calibration leaves it out"
                                : "");
            } else {
                leftOut.add(
                        target.zone(),
                        parameter.name(),
                        each.current(),
                        each.wanted(),
                        Selection.whyLeftOut(parameter));
            }
        }
        Stream.of(restored, leftOut)
                .filter(table -> table.size() > 0)
                .forEach(table -> out().println(table + System.lineSeparator()));
        return differing;
    }

    private void restore(Restoration restoration, List<ZoneParameter> differing) {
        Map<ZoneParameter, String> left;
        try (ProgressBar bar = new ProgressBar(err(), "Writing")) {
            left = restoration.run(bar);
        } catch (StoppedException | Failure e) {
            differing.forEach(target -> out().println(restoration.progressOf(target) + ": " + Backup.label(target)));
            throw e instanceof Failure stopped
                    ? stopped
                    : new Failure(
                            "interrupted after " + restoration.written()
                                    + " write(s), so the controller is only partly restored; run the same command again to finish",
                            e);
        }
        left.forEach((target, why) -> out().println("Not restored: " + Backup.label(target) + ": " + why));
        if (!left.isEmpty()) {
            throw new Failure("wrote %d value(s), but %d still differ or are not stored"
                    .formatted(restoration.written(), left.size()));
        }
        out().println("Wrote " + restoration.written() + " value(s), and read all back. "
                + (ramOnly ? "They last until the next power cycle." : "They are stored."));
    }

    private Backup load(Reach controller) {
        String text = TextFiles.read(file);
        Backup backup;
        try {
            backup = Backup.parse(text);
        } catch (Failure | IllegalArgumentException e) {
            throw new Failure(file + ": " + e.getMessage(), e);
        }
        if (!backup.model().name().equals(controller.model().name())) {
            throw new Failure("%s is a backup of the model %s, not %s; nothing was written"
                    .formatted(file, backup.model().name(), controller.model().name()));
        }
        Integer zones = controller.zones();
        if (zones != null && zones < backup.zones()) {
            throw new Failure("%s has %d zones, but the controller or --zones has %d; remove the others from the file"
                    .formatted(file, backup.zones(), zones));
        }
        return backup;
    }
}
