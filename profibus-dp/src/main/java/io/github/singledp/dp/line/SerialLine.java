package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A serial port through jSerialComm. Its read timeouts come in steps of 100 ms, so a reader thread blocks on the port
 * and the deadline is kept here.
 */
final class SerialLine implements Line {
    private static final boolean WINDOWS = File.separatorChar == '\\';
    private static final int READ_TIMEOUT_MILLIS = 100;
    /** A port that has hung up returns nothing at once, again and again. */
    private static final int MOST_HASTY_READS = 20;

    private static final long HASTY_NANOS = 5_000_000;
    private static final Received GONE = new Received(Bytes.EMPTY, 0);

    private final String name;
    private final SerialPort port;
    private final BlockingQueue<Received> arrivals = new LinkedBlockingQueue<>(4096);
    private final CountDownLatch readerEnded = new CountDownLatch(1);
    private volatile boolean open = true;

    private SerialLine(String name, SerialPort port) {
        this.name = name;
        this.port = port;
    }

    static Line open(String name, BaudRate baudRate, boolean rs485, ThreadFactory threads) throws IOException {
        String device = device(name);
        SerialPort port;
        try {
            port = SerialPort.getCommPort(device);
        } catch (SerialPortInvalidPortException e) {
            throw new IOException(missing(name), e);
        } catch (LinkageError e) {
            throw new IOException(
                    "the serial library cannot load (" + e
                            + "); point java.io.tmpdir at a folder that allows execution",
                    e);
        }
        // A pseudo-terminal has no parity, and refuses it from its second opening on.
        int parity = device.startsWith("/dev/pts/") ? SerialPort.NO_PARITY : SerialPort.EVEN_PARITY;
        port.setComPortParameters(baudRate.bitsPerSecond(), 8, SerialPort.ONE_STOP_BIT, parity);
        port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, READ_TIMEOUT_MILLIS, 0);
        if (rs485) {
            port.setRs485ModeParameters(true, true, 0, 0);
        } else {
            port.disableRs485ModeControl();
        }
        if (!port.openPort(0)) {
            throw new IOException("cannot open " + name + ": " + refusal(port.getLastErrorCode(), baudRate));
        }
        port.flushIOBuffers();
        SerialLine line = new SerialLine(name, port);
        ExitGuard.opened();
        threads.newThread(line::pump).start();
        return line;
    }

    /** Resolved here, because jSerialComm answers a missing path with a device of the same name under /dev. */
    private static String device(String name) throws IOException {
        if (WINDOWS) {
            return name;
        }
        try {
            Path path = Path.of(name);
            return (name.contains("/") || Files.exists(path) ? path : Path.of("/dev", name))
                    .toRealPath()
                    .toString();
        } catch (IOException | InvalidPathException e) {
            throw new IOException(missing(name), e);
        }
    }

    private static String missing(String name) {
        return "the port " + name + " does not exist; plug in the adapter or correct the name";
    }

    private static String refusal(int error, BaudRate baudRate) {
        if (WINDOWS) {
            return "system error " + error + "; check that the adapter is plugged in and no other program has it open";
        }
        return switch (error) {
            case 1, 13 -> "permission denied; add this user to the device's group, usually dialout";
            // The device exists, so 2 is the library's word for a port that this JVM has open.
            case 2, 11, 16 -> "another program has it open; stop that program";
            case 21, 25 -> "it is not a serial port; correct the name";
            case 22 -> "the driver refuses " + baudRate + " baud at 8E1; try another baud rate or adapter";
            default -> "system error " + error + "; check the adapter";
        };
    }

    private void pump() {
        try {
            byte[] buffer = new byte[512];
            int hastyReads = 0;
            while (open && hastyReads < MOST_HASTY_READS) {
                long before = Ticker.system().nanos();
                int count = port.readBytes(buffer, buffer.length);
                long now = Ticker.system().nanos();
                if (count < 0) {
                    break;
                }
                hastyReads = count == 0 && now - before < HASTY_NANOS ? hastyReads + 1 : 0;
                if (count > 0) {
                    // When nobody reads, the newest bytes are lost, as in any receiver's overrun.
                    arrivals.offer(new Received(Bytes.copyOf(buffer, 0, count), now));
                }
            }
        } finally {
            open = false;
            arrivals.offer(GONE);
            readerEnded.countDown();
        }
    }

    @Override
    public void write(Bytes bytes) throws IOException {
        if (!open || port.writeBytes(bytes.toArray(), bytes.length()) != bytes.length()) {
            throw gone();
        }
    }

    @Override
    public @Nullable Received read(long deadline) throws IOException {
        Received received;
        try {
            received = arrivals.poll(deadline - Ticker.system().nanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while reading " + name, e);
        }
        if (received == null ? !open : received.equals(GONE)) {
            throw gone();
        }
        return received;
    }

    private IOException gone() {
        return new IOException("the port " + name + " has gone; plug the adapter in again");
    }

    @Override
    public void close() {
        open = false;
        try {
            // Closing under a blocked read would let it read from whatever reuses the descriptor.
            readerEnded.await(10L * READ_TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (port.isOpen()) {
            port.closePort();
            ExitGuard.closed();
        }
    }
}
