// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.terminal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.CommandResult;
import io.github.singledp.cli.session.Session;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.service.support.Failure;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** What all subcommands share. One that returns has succeeded. */
public abstract class Subcommand implements Callable<Integer> {
    /** What the serial line says of a port that it cannot have. */
    public static final String PORT_IN_USE = "another program has it open";

    public static final String TRY_SERVICE =
            ". If that is the singledp service, use --service http://localhost:8080 in place of --port and --model";

    @Spec
    private @Nullable CommandSpec spec;

    private @Nullable ObjectMapper mapper;
    private StopRequest stop = new StopRequest();
    private Map<String, String> environment = System.getenv();

    protected abstract void run() throws Exception;

    @Override
    public final Integer call() throws Exception {
        run();
        return 0;
    }

    public final void heed(StopRequest request) {
        stop = request;
    }

    /** Nothing interrupts a command, so each of its waits must go through this, or look at it. */
    public final StopRequest stop() {
        return stop;
    }

    public final void setEnvironment(Map<String, String> variables) {
        environment = variables;
    }

    public final @Nullable String variable(String name) {
        return environment.get(name);
    }

    public final ParseResult given() {
        return requireNonNull(spec).commandLine().getParseResult();
    }

    protected final PrintWriter out() {
        return requireNonNull(spec).commandLine().getOut();
    }

    protected final PrintWriter err() {
        return requireNonNull(spec).commandLine().getErr();
    }

    /** Sends one write or action, and reports its result. */
    protected final void sendAndReport(Session session, Map<String, ?> command, boolean json)
            throws JsonProcessingException {
        try {
            List<CommandResult> results = session.send(List.of(command));
            // The last line of a failure has the first of them.
            results.stream()
                    .filter(result -> !result.ok())
                    .skip(1)
                    .forEach(result ->
                            err().println(result.reason() + ": zone " + result.zone() + ": " + result.message()));
            report(results, json, "all".equals(command.get("zone")));
        } catch (StoppedException e) {
            throw new Failure(
                    "interrupted before the controller had confirmed, so it may or may not have changed; read it back",
                    e);
        }
    }

    /** Prints the results, and fails unless all are ok. Zones are named where there are several. */
    protected final void report(List<CommandResult> results, boolean json) throws JsonProcessingException {
        report(results, json, false);
    }

    private void report(List<CommandResult> results, boolean json, boolean isArray) throws JsonProcessingException {
        boolean severalZones = results.stream()
                        .map(CommandResult::zone)
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                > 1;
        Function<CommandResult, String> zone = result -> severalZones ? "zone " + result.zone() + ": " : "";
        if (json) {
            printJson(results.size() == 1 && !isArray ? results.get(0) : results);
        } else {
            results.stream()
                    .filter(CommandResult::ok)
                    .forEach(result -> out().println(zone.apply(result) + outcome(result)));
        }
        Session.requireOk(results, zone);
    }

    private static String outcome(CommandResult result) {
        return result.action() != null ? result.action() + " confirmed" : result.parameter() + " = " + result.value();
    }

    protected final void printJson(Object value) throws JsonProcessingException {
        mapper = mapper == null ? new ObjectMapper() : mapper;
        out().println(mapper.writeValueAsString(value));
    }
}
