// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.stop;

import io.github.singledp.service.stop.StopRequest;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;

/**
 * Ends the process, but lets the command clean up first. Java's own exit has to wait until then: once that has begun,
 * the shutdown hooks of libraries close what is still in use, and jSerialComm cannot load.
 */
public final class Exit {
    private final StopRequest stop;
    private final Duration patience;
    private final CompletableFuture<Boolean> commandEnded = new CompletableFuture<>();
    /** Zero until a signal comes. */
    private final AtomicInteger signalStatus = new AtomicInteger();

    private Exit(StopRequest stop, Duration patience) {
        this.stop = stop;
        this.patience = patience;
    }

    /** A command that is asked to stop gets no longer than {@code patience}. */
    public static Exit install(StopRequest stop, Duration patience) {
        Exit exit = new Exit(stop, patience);
        // For an exit that no signal of ours has caused, such as a route's call of System.exit.
        Runtime.getRuntime().addShutdownHook(new Thread(exit::stopCommand, "singledp-stop"));
        return exit;
    }

    public void on(Signal signal) {
        signal.handleWith(() -> {
            if (signalStatus.compareAndSet(0, signal.exitStatus())) {
                stopCommand();
                System.exit(signal.exitStatus());
            }
        });
    }

    private void stopCommand() {
        if (stop.request()) {
            commandEnded
                    .completeOnTimeout(false, patience.toSeconds(), TimeUnit.SECONDS)
                    .join();
        }
    }

    /** The status of a signal goes before the command's own. */
    public void after(IntSupplier command) {
        int status;
        try {
            status = command.getAsInt();
        } finally {
            commandEnded.complete(true);
        }
        System.exit(signalStatus.get() != 0 ? signalStatus.get() : status);
    }
}
