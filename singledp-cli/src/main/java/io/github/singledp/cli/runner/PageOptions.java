// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.service.PageSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say who can reach the live page. */
final class PageOptions {
    @Option(names = "--http-host", paramLabel = "HOST", description = "Where the page listens. Default: 127.0.0.1.")
    private @Nullable String host;

    @Option(
            names = "--http-allow-host",
            paramLabel = "NAME",
            split = ",",
            description = "A host name that the page answers to besides localhost, such as that of a proxy.")
    private List<String> allowedHosts = List.of();

    PageSettings on(@Nullable Integer port) {
        return new PageSettings(port, host, allowedHosts);
    }
}
