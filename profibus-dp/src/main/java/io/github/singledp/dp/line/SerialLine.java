package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.internal.BusyWait;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** A serial port through jSerialComm. */
final class SerialLine implements Line {
    private static final boolean WINDOWS = File.separatorChar == '\\';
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
    private final SerialReader reader;
    private final Ticker ticker = Ticker.system();
    private long expectedAt = -1;
    private int misses;
    private int hastyReads;

    private SerialLine(String name, SerialPort port) {
        this.name = name;
        this.port = port;
        this.reader = new SerialReader(port);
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
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, SerialReader.READ_TIMEOUT_MILLIS, 0);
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
        threads.newThread(line.reader).start();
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

    @Override
    public void write(Bytes bytes) throws IOException {
        if (port.writeBytes(bytes.toArray(), bytes.length()) != bytes.length()) {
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
        ticker.sleepUntil(Math.min(until, expectedAt - POLL_BEFORE_NANOS));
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
        if (port.isOpen()) {
            port.closePort();
            ExitGuard.closed();
        }
    }
}
