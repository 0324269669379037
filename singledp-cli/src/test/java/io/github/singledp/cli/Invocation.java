// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.commands.InVirtualTime;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.stop.StopRequest;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import picocli.CommandLine;

/** One run of the command, whose output can be read while it runs. */
final class Invocation {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final StopRequest stop = new StopRequest();
    /** For each test that waited for a CompletableFuture, JUnit's pool would start another. */
    private final FutureTask<Integer> status;

    /** The arguments are separated by spaces. */
    Invocation(String arguments) {
        this(Main.commandLine(patient(arguments)), Map.of(), patient(arguments));
    }

    static Invocation withToken(String token, String arguments) {
        String[] args = arguments.split(" ", -1);
        return new Invocation(Main.commandLine(args), Map.of("SINGLEDP_TOKEN", token), args);
    }

    private Invocation(CommandLine commandLine, Map<String, String> environment, String[] args) {
        commandLine
                .getSubcommands()
                .values()
                .forEach(each -> each.<Subcommand>getCommand().setEnvironment(environment));
        status = new FutureTask<>(
                () -> Main.execute(commandLine, stop, new PrintWriter(out, true), new PrintWriter(err, true), args));
        new Thread(status).start();
    }

    /** Runs scan or check on the server's bus itself, where a busy host delays no reply. */
    static Invocation inVirtualTime(SerialServer server, String arguments) {
        String[] args = arguments.split(" ", -1);
        Patience.await().until(() -> !server.bus.isOpen());
        CommandLine commandLine = Main.commandLine(args);
        commandLine.getCommandSpec().removeSubcommand(args[0]);
        commandLine.addSubcommand(
                args[0], InVirtualTime.commands(server.bus, server.ticker).get(args[0]));
        return new Invocation(commandLine, Map.of(), args);
    }

    /** The usual timeout would take a stall of the host for a silent controller. A later argument overrides this. */
    static String[] patient(String arguments) {
        return arguments
                .replaceFirst("^(read|write|action|watch|backup|restore|release) ", "$1 -o replyTimeout=30s ")
                .split(" ", -1);
    }

    /** Does what Ctrl-C does. */
    Invocation stop() {
        stop.request();
        return this;
    }

    String outSoFar() {
        return out.toString();
    }

    String errSoFar() {
        return err.toString();
    }

    /** Waits for the end. */
    int status() {
        try {
            return status.get(Patience.SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException | ExecutionException | TimeoutException e) {
            stop();
            throw new AssertionError("it did not end as a command should: " + err, e);
        }
    }

    String succeeds() {
        assertThat(status()).as(err.toString()).isZero();
        return out.toString();
    }

    /** Returns the last line of the error output. */
    String fails() {
        assertThat(status()).as(out.toString()).isPositive();
        assertThat(err.toString()).doesNotContain("\tat ");
        return err.toString().lines().reduce((earlier, later) -> later).orElseThrow();
    }
}
