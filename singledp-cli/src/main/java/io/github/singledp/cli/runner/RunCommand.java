// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.dp.master.Receiver;
import io.github.singledp.service.AddedClasspath;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.FaultyFiles;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Runs a plant file or Camel routes until it is stopped. SIGHUP has it read the plant file again.")
public final class RunCommand extends Subcommand {
    private static final AtomicBoolean RELOAD_IS_WANTED = new AtomicBoolean();

    @Mixin
    private FileOptions files = new FileOptions();

    @Mixin
    private RunOptions options = new RunOptions();

    @Override
    protected void run() throws IOException, StoppedException {
        if (options.trace) {
            System.setProperty("org.slf4j.simpleLogger.log." + Receiver.TRACE_LOGGER, "debug");
        }
        try (AddedClasspath ignored = files.installClasspath();
                Service service = Service.start(files.sources()::read, options.page(), stop())) {
            err().println("Running " + service.camel().getRoutes().size() + " route(s). Ctrl-C stops.");
            service.pageUrl().ifPresent(url -> err().println("Live page: " + url));
            while (!service.camel().isStopped()) {
                if (RELOAD_IS_WANTED.getAndSet(false)) {
                    tellSystemd(service.reload());
                }
                stop().pause(Duration.ofMillis(100));
            }
        } catch (FaultyFiles e) {
            e.lines().subList(0, e.lines().size() - 1).forEach(err()::println);
            throw e;
        }
    }

    /** A signal has no answer, so the unit's reload command waits for this file. */
    private void tellSystemd(Service.Reloaded outcome) {
        String folder = System.getenv("RUNTIME_DIRECTORY");
        try {
            if (folder != null) {
                TextFiles.replace(
                        Path.of(folder, "reloaded"),
                        (outcome.ok() ? "ok\n" : "failed\n") + String.join("\n", outcome.lines()) + "\n");
            }
        } catch (Failure e) {
            err().println(e.getMessage());
        }
    }

    /** A service outlives the terminal that started it. */
    public static void onHangUp() {
        RELOAD_IS_WANTED.set(true);
    }
}
