// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.AddedClasspath;
import io.github.singledp.service.Validation;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Lists every fault of the files that run would be given. It opens no port, connection or store.")
public final class ValidateCommand extends Subcommand {
    @Mixin
    private FileOptions files = new FileOptions();

    /** So that it can be given the arguments of run as they are. */
    @Mixin
    @SuppressWarnings("UnusedVariable")
    private RunOptions ofRun = new RunOptions();

    @Override
    protected void run() throws IOException, StoppedException {
        Faults faults = new Faults();
        Configuration configuration =
                stop().await(Background.start("files", () -> files.sources().read(faults)));
        try (AddedClasspath ignoredClasspath = files.installClasspath()) {
            Validation.check(configuration, faults);
        }
        faults.lines().forEach(out()::println);
        if (faults.count() > 0) {
            throw new Failure("the files have " + faults.count() + " fault(s)");
        }
        err().println("No faults.");
    }
}
