// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import io.github.singledp.dp.Ticker;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/**
 * Keeps jSerialComm's shutdown hook from closing ports that are still in use. Waiting for them without a limit would
 * hang a program that never closes its port. So after a while that hook is ended instead: the ports then stay open for
 * as long as the other hooks run, and the system closes them with the process.
 */
final class ExitGuard {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static int openPorts;

    static {
        SerialPort.addShutdownHook(new Thread("singledp-exit") {
            /** The library's hook calls this, on its own thread, before it closes the ports. */
            @Override
            public synchronized void start() {
                if (!awaitAllClosed()) {
                    Thread.currentThread().setUncaughtExceptionHandler((hook, expected) -> {});
                    throw new CancellationException("serial ports are still in use");
                }
            }
        });
    }

    private ExitGuard() {}

    static synchronized void opened() {
        openPorts++;
    }

    static synchronized void closed() {
        openPorts--;
        ExitGuard.class.notifyAll();
    }

    private static synchronized boolean awaitAllClosed() {
        long deadline = Ticker.system().nanos() + PATIENCE.toNanos();
        try {
            while (openPorts > 0 && Ticker.system().nanos() < deadline) {
                TimeUnit.NANOSECONDS.timedWait(
                        ExitGuard.class, deadline - Ticker.system().nanos());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return openPorts == 0;
    }
}
