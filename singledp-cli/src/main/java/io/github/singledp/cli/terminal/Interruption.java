package io.github.singledp.cli.terminal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into an interrupt of the main thread, and holds the exit until that has cleaned up. */
public final class Interruption implements AutoCloseable {
    private static volatile boolean requested;

    private final CountDownLatch done = new CountDownLatch(1);

    private Interruption() {}

    /** The exit waits no longer than {@code patience}. */
    public static Interruption install(Duration patience) {
        Interruption interruption = new Interruption();
        Thread main = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> interruption.interrupt(main, patience), "singledp-stop"));
        return interruption;
    }

    public static boolean isRequested() {
        return requested;
    }

    private void interrupt(Thread main, Duration patience) {
        requested = true;
        if (done.getCount() > 0) {
            main.interrupt();
        }
        try {
            done.await(patience.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        done.countDown();
    }
}
