// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.internal.BusyWait;
import io.github.singledp.dp.internal.Pacer;
import java.io.IOException;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** An open serial port, through jSerialComm. */
final class SerialLine implements Line {
    /** A port that has hung up returns nothing at once, again and again. */
    private static final int MOST_HASTY_READS = 20;

    private static final long HASTY_NANOS = 5_000_000;
    /** The span around an expected reply in which the port is polled. */
    private static final long POLL_BEFORE_NANOS = 150_000;

    private static final long POLL_AFTER_NANOS = 300_000;
    /** An adapter with a latency of its own misses that span every time, so then it is only tried now and again. */
    private static final int MISSES_TO_GIVE_UP = 8;

    private static final int MISSES_TO_TRY_AGAIN = 32;

    private final String name;
    private final SerialPort port;
    private final boolean raisesRts;
    private final WriteGuard guard;
    private final SerialReader reader;
    private final Ticker ticker = Ticker.system();
    private long expectedAt = -1;
    private int misses;
    private int hastyReads;
    private boolean rtsRaised;
    private boolean closed;

    private SerialLine(String name, SerialPort port, boolean raisesRts) {
        this.name = name;
        this.port = port;
        this.raisesRts = raisesRts;
        this.guard = new WriteGuard(port::closePort);
        this.reader = new SerialReader(port, guard);
    }

    /** @param raisesRts whether RTS goes up with the first write, for converters that draw their power from it */
    static Line start(String name, SerialPort port, boolean raisesRts, ThreadFactory threads) {
        SerialLine line = new SerialLine(name, port, raisesRts);
        ExitGuard.opened();
        threads.newThread(line.reader).start();
        return line;
    }

    @Override
    public void write(Bytes bytes) throws IOException {
        if (raisesRts && !rtsRaised) {
            rtsRaised = true;
            port.setRTS();
        }
        if (!guard.begin(port.bytesAwaitingWrite(), ticker.nanos())) {
            throw wedged();
        }
        int count = port.writeBytes(bytes.toArray(), bytes.length());
        if (!guard.end()) {
            throw wedged();
        }
        if (count != bytes.length()) {
            throw gone();
        }
    }

    @Override
    public void expectReplyAt(long time) {
        expectedAt = misses < MISSES_TO_GIVE_UP ? time : -1;
        misses = (misses + 1) % MISSES_TO_TRY_AGAIN;
    }

    @Override
    public @Nullable Received read(long deadline) throws IOException {
        try {
            while (true) {
                SerialReader.Reading reading = reader.isBusy() ? null : poll(deadline);
                if (reading == null && (reader.isBusy() || ticker.nanos() < deadline)) {
                    reading = reader.await(deadline);
                }
                if (reading == null) {
                    return null;
                }
                Bytes bytes = bytesOf(reading);
                if (!bytes.isEmpty()) {
                    return new Received(bytes, reading.endedAt());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while reading " + name, e);
        }
    }

    /** Looks at the port from this thread: once, or all through the span of an expected reply. That saves two wake-ups. */
    private SerialReader.@Nullable Reading poll(long deadline) throws IOException {
        long until = expectedAt < 0 ? 0 : Math.min(deadline, expectedAt + POLL_AFTER_NANOS);
        if (!Pacer.SYSTEM.trySleepUntil(Math.min(until, expectedAt - POLL_BEFORE_NANOS))) {
            until = 0;
        }
        expectedAt = -1;
        int available = port.bytesAvailable();
        while (available == 0 && ticker.nanos() < until) {
            BusyWait.SYSTEM.turn();
            available = port.bytesAvailable();
        }
        if (available < 0) {
            throw gone();
        }
        misses = available > 0 && until > 0 ? 0 : misses;
        return available > 0 ? reader.readWaiting(available) : null;
    }

    private Bytes bytesOf(SerialReader.Reading reading) throws IOException {
        Bytes bytes = reading.bytes();
        boolean hasty = bytes != null && bytes.isEmpty() && reading.endedAt() - reading.startedAt() < HASTY_NANOS;
        hastyReads = hasty ? hastyReads + 1 : 0;
        if (bytes == null || hastyReads >= MOST_HASTY_READS) {
            throw gone();
        }
        return bytes;
    }

    private IOException wedged() {
        return new IOException("the adapter at " + name + " has stopped sending; if that lasts, plug it in again");
    }

    private IOException gone() {
        return new IOException("the port " + name + " has gone; plug the adapter in again");
    }

    @Override
    public void close() {
        try {
            reader.stop();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (!closed) {
            closed = true;
            if (rtsRaised) {
                port.clearRTS();
            }
            port.closePort();
            ExitGuard.closed();
        }
    }
}
