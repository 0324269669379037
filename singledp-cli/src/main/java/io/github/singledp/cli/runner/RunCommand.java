package io.github.singledp.cli.runner;

import io.github.singledp.cli.page.LivePage;
import io.github.singledp.cli.terminal.Failure;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.TextFiles;
import io.github.singledp.dp.master.Receiver;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.ResourceHelper;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Runs Camel routes until it is stopped.")
public final class RunCommand extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "ROUTES.yaml")
    private List<Path> files = List.of();

    @Option(names = "--properties", paramLabel = "FILE", description = "Placeholders and camel.* settings.")
    private @Nullable Path propertiesFile;

    @Option(names = "--http-port", paramLabel = "N", description = "Serves the live page, /metrics and /ready.")
    private @Nullable Integer httpPort;

    @Option(
            names = "--http-host",
            paramLabel = "HOST",
            description = "Where the page listens. Default: ${DEFAULT-VALUE}.")
    private String httpHost = "127.0.0.1";

    @Option(names = "--trace", description = "Logs every telegram.")
    private boolean trace;

    @Override
    protected void run() throws IOException, InterruptedException {
        if (trace) {
            System.setProperty("org.slf4j.simpleLogger.log." + Receiver.TRACE_LOGGER, "debug");
        }
        List<Resource> routes = new ArrayList<>();
        for (Path file : files) {
            String name = file.toString();
            if (!name.endsWith(".yaml") && !name.endsWith(".yml")) {
                throw new Failure(file + " is no YAML file; routes go in files named *.yaml");
            }
            routes.add(ResourceHelper.fromString(name.replaceAll("\\.yml$", ".yaml"), TextFiles.read(file)));
        }
        Properties properties = new Properties();
        if (propertiesFile != null) {
            properties.load(new StringReader(TextFiles.read(propertiesFile)));
        }
        // The page's port is taken first, so that no controller is touched if it is not free.
        try (LivePage page = httpPort == null ? null : LivePage.bind(httpHost, httpPort);
                Gateway gateway = Gateway.start(routes, properties)) {
            err().println("Running " + gateway.camel().getRoutes().size() + " route(s). Ctrl-C stops.");
            if (page != null) {
                page.serve(gateway::controllers);
                err().println("Live page: " + page.url());
            }
            while (!gateway.camel().isStopped()) {
                TimeUnit.SECONDS.sleep(1);
            }
        }
    }
}
