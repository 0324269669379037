// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.cli.backup.Backup;
import io.github.singledp.cli.session.Session;
import io.github.singledp.cli.terminal.ProgressBar;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Saves all parameters of all zones.")
public final class BackupCommand extends Subcommand {
    @Mixin
    private ReachOptions options = new ReachOptions();

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "Default: standard output.")
    private @Nullable Path file;

    @Option(names = "--force", description = "Replaces the file if it exists.")
    private boolean force;

    @Override
    protected void run() throws IOException, StoppedException {
        Reach controller = options.find(this);
        if (file != null && !force && Files.exists(file)) {
            throw new Failure(file + " exists; choose another name, or add --force");
        }
        List<ZoneParameter> targets =
                controller.model().inZones(Math.max(1, requireNonNullElse(controller.zones(), 1)));
        try (Session session = controller.connect(ModuleChoice.PARAMETER, null, stop())) {
            Map<ZoneParameter, BigDecimal> values;
            try (ProgressBar bar = new ProgressBar(err(), "Reading")) {
                values = Backup.read(session, targets, bar.counter(targets.size()));
            } catch (StoppedException e) {
                err().println("Interrupted; nothing was saved.");
                throw e;
            }
            save(controller, targets, values);
        }
    }

    private void save(Reach controller, List<ZoneParameter> targets, Map<ZoneParameter, BigDecimal> values)
            throws IOException {
        List<String> lacking = targets.stream()
                .filter(target -> !values.containsKey(target)
                        && (target.zone() == 1 || !target.parameter().deviceWide()))
                .map(target -> target.parameter().name())
                .distinct()
                .toList();
        if (!lacking.isEmpty()) {
            err().println("Left out where the controller has no value: " + String.join(", ", lacking));
        }
        String text = new Backup(controller.model(), values)
                .toText(controller.address(), Instant.now().truncatedTo(ChronoUnit.SECONDS));
        if (file != null) {
            TextFiles.replace(file, text);
        } else {
            out().print(text);
            out().flush();
        }
    }
}
