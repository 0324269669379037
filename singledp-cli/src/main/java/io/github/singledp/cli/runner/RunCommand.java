package io.github.singledp.cli.runner;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.dp.master.Receiver;
import io.github.singledp.service.AddedClasspath;
import io.github.singledp.service.Gateway;
import io.github.singledp.service.files.PropertiesFile;
import io.github.singledp.service.page.LivePage;
import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.ResourceHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Runs Camel routes until it is stopped.")
public final class RunCommand extends Subcommand {
    private static final Pattern YAML = Pattern.compile("\\.ya?ml$", Pattern.CASE_INSENSITIVE);

    @Parameters(arity = "1..*", paramLabel = "ROUTES.yaml", description = "Files with routes in Camel's YAML.")
    private List<Path> files = List.of();

    @Option(names = "--properties", paramLabel = "FILE", description = "Placeholders and camel.* settings.")
    private @Nullable Path propertiesFile;

    @Option(
            names = "--classpath",
            paramLabel = "JAR_OR_FOLDER",
            description = "Adds a jar, or a folder of jars: other Camel components, or JDBC drivers. Repeatable.")
    private List<Path> classpath = new ArrayList<>();

    @Option(names = "--http-port", paramLabel = "N", description = "Serves the live page, /metrics and /ready.")
    private @Nullable Integer httpPort;

    @Mixin
    private PageOptions pageOptions = new PageOptions();

    @Option(names = "--trace", description = "Logs every telegram.")
    private boolean trace;

    @Override
    protected void run() throws IOException, StoppedException {
        if (trace) {
            System.setProperty("org.slf4j.simpleLogger.log." + Receiver.TRACE_LOGGER, "debug");
        }
        // Either file may be a pipe that never ends.
        List<Resource> routes = stop().await(Background.start("routes", this::readRoutes));
        Properties properties = stop().await(Background.start("properties", this::readProperties));
        // The page's port is taken first, so that no controller is touched if it is not free.
        try (AddedClasspath ignored = AddedClasspath.install(classpath);
                LivePage page = httpPort == null ? null : pageOptions.bind(httpPort);
                Gateway gateway = Gateway.start(routes, properties, stop())) {
            err().println("Running " + gateway.camel().getRoutes().size() + " route(s). Ctrl-C stops.");
            if (page != null) {
                gateway.showOn(page);
                err().println("Live page: " + page.url());
            }
            while (!gateway.camel().isStopped()) {
                stop().pause(Duration.ofSeconds(1));
            }
        }
    }

    /** A gateway outlives the terminal that started it. */
    public static void onHangUp() {
        LoggerFactory.getLogger(RunCommand.class).info("SIGHUP changes nothing; Ctrl-C or SIGTERM stops the routes");
    }

    private List<Resource> readRoutes() {
        List<Resource> routes = new ArrayList<>();
        for (Path file : files) {
            Matcher extension = YAML.matcher(file.toString());
            if (!extension.find()) {
                throw new Failure(file + " is no YAML file; routes go in files named *.yaml");
            }
            // Camel chooses its loader by the exact extension.
            routes.add(ResourceHelper.fromString(extension.replaceFirst(".yaml"), TextFiles.read(file)));
        }
        return routes;
    }

    private Properties readProperties() {
        return PropertiesFile.toProperties(
                PropertiesFile.parse(propertiesFile == null ? "" : TextFiles.read(propertiesFile)));
    }
}
