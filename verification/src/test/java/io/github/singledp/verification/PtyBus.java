// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.testing.Patience.await;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Pty;
import io.github.singledp.simulator.SimulatedBus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Serves a simulated bus on a pseudo-terminal, taking as long as the wire would. */
final class PtyBus implements AutoCloseable {
    /** A thread that sleeps all the way wakes too late to stand for a slave's chip. */
    private static final long SPIN_NANOS = 300_000;

    final SimulatedBus bus;
    final Thread thread = new Thread(this::serve, "pty-bus");
    /** Hears of each reply just before its last byte is out. */
    volatile Consumer<Bytes> onReply = reply -> {};

    private final Pty pty = new Pty();
    private final BaudRate rate;
    private final AtomicLong hurried = new AtomicLong();
    private volatile boolean running = true;

    PtyBus(int baudRate) {
        rate = new BaudRate(baudRate);
        bus = new SimulatedBus(rate, new Ticker() {
            @Override
            public long nanos() {
                return Ticker.system().nanos();
            }

            @Override
            public void sleepUntil(long deadline) {
                // The reply is taken early, and held back in serve().
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    String options() {
        return "port=" + pty.path() + "&baudRate=" + rate;
    }

    /** Requests that came less than 33 bit times after the last reply. */
    long hurriedRequests() {
        return hurried.get();
    }

    private void serve() {
        try (Line line = bus.open()) {
            long idleFrom = 0;
            while (running) {
                Bytes request = pty.read(Duration.ofMillis(50));
                if (request.isEmpty()) {
                    continue;
                }
                hurried.addAndGet(Ticker.system().nanos() < idleFrom ? 1 : 0);
                line.write(request);
                Line.Received reply = line.read(Long.MAX_VALUE);
                if (reply != null) {
                    Ticker.system().sleepUntil(reply.at() - SPIN_NANOS);
                    while (Ticker.system().nanos() < reply.at()) {
                        Thread.onSpinWait();
                    }
                    onReply.accept(reply.bytes());
                    idleFrom = Ticker.system().nanos() + rate.idleNanos();
                    pty.write(reply.bytes());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        running = false;
        await().until(() -> !thread.isAlive());
        pty.close();
    }
}
