// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ProcessImage;
import io.github.singledp.cli.session.ServiceClient;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The options of the commands that work both on a bus and through a service. */
final class ReachOptions {
    private static final List<String> OF_BUS =
            List.of("--port", "--baud-rate", "--rs485", "--module", "--gsd", "--gsdml", "--ip", "--slot", "--option");

    @Mixin
    private ControllerOptions onBus = new ControllerOptions();

    @Mixin
    private ServiceOptions service = new ServiceOptions();

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "With --service: the controller's name, in place of its address.")
    private @Nullable String name;

    Reach find(Subcommand command) throws StoppedException {
        ParseResult given = command.given();
        if (!service.isGiven()) {
            if (name != null) {
                throw new Failure("only a service knows names; add --service, or use --address");
            }
            return onBus.complete();
        }
        OF_BUS.stream().filter(given::hasMatchedOption).findFirst().ifPresent(flag -> {
            throw new Failure("the service has its own options for the bus; leave out " + flag + ", or --service");
        });
        ServiceClient client = service.connect(command);
        String id = name != null ? name : Integer.toString(onBus.address());
        ProcessImage image = client.image(id);
        requireSame(given, "--address", image.address());
        requireSame(given, "--name", image.name());
        requireSame(given, "--model", image.model());
        requireSame(
                given,
                "--zones",
                image.zones().isEmpty()
                        ? onBus.zones()
                        : Integer.valueOf(image.zones().size()));
        return new Reach.InService(client, id, image);
    }

    private static void requireSame(ParseResult given, String flag, @Nullable Object actual) {
        Object stated = given.matchedOptionValue(flag, null);
        if (stated != null && !stated.toString().equalsIgnoreCase(String.valueOf(actual))) {
            throw new Failure("%s is %s, but the service's controller has %s; nothing was sent"
                    .formatted(flag, stated, requireNonNullElse(actual, "none")));
        }
    }
}
