// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Blocks on a serial port for its owner, since jSerialComm's read timeouts come in steps of 100 ms. It reads once each
 * time it is asked, so in between the owner can read the port itself. While it is not asked, it watches the
 * owner's writes.
 */
final class SerialReader implements Runnable {
    static final int READ_TIMEOUT_MILLIS = 100;

    private final SerialPort port;
    private final WriteGuard guard;
    private final byte[] buffer = new byte[1024];
    private final Semaphore asked = new Semaphore(0);
    private final BlockingQueue<Reading> readings = new ArrayBlockingQueue<>(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile boolean stopped;
    /** The owner's view: a read was asked for, and its result not taken yet. */
    private boolean busy;

    /** The end of one read. Its bytes are empty after the port's timeout, and null if the port has failed. */
    record Reading(@Nullable Bytes bytes, long startedAt, long endedAt) {}

    SerialReader(SerialPort port, WriteGuard guard) {
        this.port = port;
        this.guard = guard;
    }

    boolean isBusy() {
        return busy;
    }

    /** Takes bytes that the port holds already, on the owner's thread. Only while the reader is not busy. */
    Reading readWaiting(int count) {
        long now = Ticker.system().nanos();
        return new Reading(read(Math.min(count, buffer.length)), now, now);
    }

    private @Nullable Bytes read(int most) {
        int count = port.readBytes(buffer, most);
        return count < 0 ? null : Bytes.copyOf(buffer, 0, count);
    }

    /** Null at the deadline; the read then goes on, and a later call gets its result. */
    @Nullable
    Reading await(long deadline) throws InterruptedException {
        if (!busy) {
            asked.release();
            busy = true;
        }
        Reading reading = readings.poll(deadline - Ticker.system().nanos(), TimeUnit.NANOSECONDS);
        busy = reading == null;
        return reading;
    }

    @Override
    public void run() {
        try {
            while (!stopped) {
                if (!isAsked()) {
                    guard.look();
                } else if (!stopped) {
                    long start = Ticker.system().nanos();
                    readings.add(new Reading(
                            read(buffer.length), start, Ticker.system().nanos()));
                }
            }
        } finally {
            ended.countDown();
        }
    }

    private boolean isAsked() {
        try {
            return asked.tryAcquire(WriteGuard.LOOK_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException onlyTheOwnerStopsIt) {
            return false;
        }
    }

    /** Returns once no read is under way, as that would go on with whatever reuses the port's descriptor. */
    void stop() throws InterruptedException {
        stopped = true;
        asked.release();
        ended.await(10L * READ_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
    }
}
