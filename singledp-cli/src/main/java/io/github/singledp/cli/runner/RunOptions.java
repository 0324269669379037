// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.service.PageSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code run} besides its files. */
final class RunOptions {
    @Option(names = "--http-port", paramLabel = "N", description = "Serves the live page, /metrics and /ready.")
    private @Nullable Integer httpPort;

    @Mixin
    private PageOptions page = new PageOptions();

    @Option(names = "--trace", description = "Logs every telegram.")
    boolean trace;

    PageSettings page() {
        return page.on(httpPort);
    }
}
