package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.CompletableFuture;

/** One run of the command, whose output can be read while it runs. */
final class Invocation {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();
    private final CompletableFuture<Integer> status;
    private Thread thread;

    /** The arguments are separated by spaces. */
    Invocation(String arguments) {
        status = CompletableFuture.supplyAsync(
                () -> Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), arguments.split(" ", -1)),
                task -> {
                    thread = new Thread(task);
                    thread.start();
                });
    }

    /** Does what Ctrl-C does. */
    void interrupt() {
        thread.interrupt();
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
