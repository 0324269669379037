package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import io.github.singledp.dp.Ticker;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Holds back jSerialComm's shutdown hook, which would close the ports before their owners have said goodbye. */
final class ExitGuard {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static int openPorts;

    static {
        SerialPort.addShutdownHook(new Thread(ExitGuard::awaitAllClosed, "singledp-exit"));
    }

    private ExitGuard() {}

    static synchronized void opened() {
        openPorts++;
    }

    static synchronized void closed() {
        openPorts--;
        ExitGuard.class.notifyAll();
    }

    private static synchronized void awaitAllClosed() {
        long deadline = Ticker.system().nanos() + PATIENCE.toNanos();
        try {
            while (openPorts > 0 && Ticker.system().nanos() < deadline) {
                TimeUnit.NANOSECONDS.timedWait(
                        ExitGuard.class, deadline - Ticker.system().nanos());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
