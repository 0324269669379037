package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.stop.StopRequest;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;

/** One run of the command, whose output can be read while it runs. */
final class Invocation {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final CompletableFuture<Integer> status;
    private final StopRequest stop = new StopRequest();

    /** The arguments are separated by spaces. */
    Invocation(String arguments) {
        String[] args = arguments.split(" ", -1);
        status = CompletableFuture.supplyAsync(
                () -> Main.execute(
                        Main.commandLine(args), stop, new PrintWriter(out, true), new PrintWriter(err, true), args),
                task -> new Thread(task).start());
    }

    /** Does what Ctrl-C does. */
    void stop() {
        stop.request();
    }

    String outSoFar() {
        return out.toString();
    }

    String errSoFar() {
        return err.toString();
    }

    String succeeds() {
        assertThat(status.join()).as(err.toString()).isZero();
        return out.toString();
    }

    /** Returns the last line of the error output. */
    String fails() {
        assertThat(status.join()).as(out.toString()).isPositive();
        assertThat(err.toString()).doesNotContain("\tat ");
        return err.toString().lines().reduce((earlier, later) -> later).orElseThrow();
    }
}
