package io.github.singledp.cli.runner;

import io.github.singledp.service.page.LivePage;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that say who can reach the live page. */
final class PageOptions {
    @Option(
            names = "--http-host",
            paramLabel = "HOST",
            description = "Where the page listens. Default: ${DEFAULT-VALUE}.")
    private String host = "127.0.0.1";

    @Option(
            names = "--http-allow-host",
            paramLabel = "NAME",
            split = ",",
            description = "A host name that the page answers to besides localhost, such as that of a proxy.")
    private List<String> allowedHosts = List.of();

    LivePage bind(int port) {
        return LivePage.bind(host, port, allowedHosts, LivePage.REQUEST_LIMIT);
    }
}
