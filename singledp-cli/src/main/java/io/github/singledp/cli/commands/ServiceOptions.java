// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.session.ServiceClient;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.support.Failure;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a running service. */
final class ServiceOptions {
    @Option(
            names = "--service",
            paramLabel = "URL",
            description =
                    "Goes through a running service, such as http://localhost:8080. Your token is in SINGLEDP_TOKEN.")
    private @Nullable String url;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            description = "With https: a PEM file that vouches for the service.")
    private @Nullable Path caFile;

    boolean isGiven() {
        return url != null;
    }

    ServiceClient connect(Subcommand command) {
        if (url == null) {
            throw new Failure("this works through a running service; add --service http://localhost:8080");
        }
        return new ServiceClient(url, command.variable(ServiceClient.TOKEN), caFile, command.stop());
    }
}
