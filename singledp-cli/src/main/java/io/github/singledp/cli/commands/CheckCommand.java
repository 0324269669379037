// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.check.Check;
import io.github.singledp.cli.check.Report;
import io.github.singledp.cli.check.Site;
import io.github.singledp.cli.check.Target;
import io.github.singledp.cli.session.ProfinetPorts;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Tests how a controller behaves on the bus, and gives the URI to use. Without --yes it changes nothing.")
public final class CheckCommand extends Subcommand {
    private static final String WHAT_MAY_HAPPEN = """
            This test ends a process module on purpose, once by the watchdog. Some firmware then sets its setpoints to zero and
            switches a SINGLE unit off, or every Elotech zone on. The test puts that back within seconds,
            but may abort a tuning, cool-down or evacuation that no parameter shows. Ctrl-C ends it safely.""";

    @Mixin
    private ControllerOptions controller = new ControllerOptions();

    @Option(
            names = "--yes",
            description = "Also tests the process module. The machine may lose its setpoint for some seconds.")
    private boolean yes;

    @Option(names = "--json", description = "Prints the findings as JSON, to attach to a bug report.")
    private boolean json;

    private final BusAccess access;

    public CheckCommand() {
        this(BusAccess.REAL);
    }

    CheckCommand(BusAccess access) {
        this.access = access;
    }

    @Override
    protected void run() throws IOException {
        controller.complete();
        Map<String, Object> options = controller.given();
        if (ProfinetPorts.includes(String.valueOf(options.get("port")))) {
            throw new Failure("check tests PROFIBUS stations; on PROFINET, try the gateway with 'singledp watch'");
        }
        if (options.containsKey("module") || options.containsKey("listenOnly")) {
            throw new Failure("check must send, and chooses its modules itself; leave out --module and listenOnly");
        }
        Target target = new Target(controller.address(), options);
        String version = TextFiles.resource("/singledp-version.txt").strip();
        Check check = new Check(
                new Site(
                        target,
                        access.port().apply(target.parameterModule().port()),
                        access.ticker(),
                        controller.patience(),
                        stop()::isRequested,
                        err()::println),
                version);
        if (yes) {
            err().println(WHAT_MAY_HAPPEN);
        }
        Report report = await(Background.start("check", () -> check.run(yes)));
        if (json) {
            printJson(report);
        } else {
            report.print(out());
        }
        if (Boolean.FALSE.equals(report.leftAsFound())) {
            throw new Failure("the controller may not be as it was; read the notes, and look at its display");
        }
    }

    private Report await(CompletableFuture<Report> running) {
        try {
            return stop().await(running);
        } catch (StoppedException e) {
            err().println("Stopping. The controller is put back first, which may take a minute; do not kill this.");
            return Background.result(running);
        }
    }
}
