// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.github.singledp.dp.BaudRate;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens a serial port at 8E1, and explains why if it cannot. */
record SerialDevice(String name, BaudRate baudRate, boolean rs485, ThreadFactory threads, Consumer<String> warnings)
        implements Port {
    private static final boolean WINDOWS = File.separatorChar == '\\';

    @Override
    public Line open() throws IOException {
        return open(Ioctl.SYSTEM);
    }

    Line open(@Nullable Ioctl ioctl) throws IOException {
        String device = device();
        SerialPort port = configure(device, ioctl != null);
        if (!port.openPort(0)) {
            throw new IOException("cannot open " + name + ": " + refusal(port.getLastErrorCode()));
        }
        try {
            if (ioctl != null) {
                adjust(ioctl.driverOf(device), port.getParity() != SerialPort.NO_PARITY);
            }
        } catch (IOException | RuntimeException e) {
            port.closePort();
            throw e;
        }
        port.flushIOBuffers();
        return SerialLine.start(name, port, /* raisesRts= */ !rs485, threads);
    }

    private SerialPort configure(String device, boolean hasIoctl) throws IOException {
        SerialPort port = find(device);
        // A pseudo-terminal has no parity, and refuses it from its second opening on.
        int parity = device.startsWith("/dev/pts/") ? SerialPort.NO_PARITY : SerialPort.EVEN_PARITY;
        port.setComPortParameters(baudRate.bitsPerSecond(), 8, SerialPort.ONE_STOP_BIT, parity, rs485);
        port.setFlowControl(SerialPort.FLOW_CONTROL_DISABLED);
        // Only Windows heeds the write timeout.
        port.setComPortTimeouts(
                SerialPort.TIMEOUT_READ_SEMI_BLOCKING, SerialReader.READ_TIMEOUT_MILLIS, WriteGuard.PATIENCE_MILLIS);
        // The library raises RTS unless told not to, and a transceiver that RTS switches then jams the bus.
        port.clearRTS();
        // The library's own RS-485 mode overwrites all that the system has set, so it is the last resort.
        if (!rs485 || hasIoctl || isRs485FromBoot(device)) {
            port.disableRs485ModeControl();
        } else {
            warnings.accept("rs485=true: the RS-485 settings of " + name + " cannot be read, so it is asked to raise"
                    + " RTS while sending, without delays or termination, and may ignore that. On Linux, add the"
                    + " dependency net.java.dev.jna:jna to keep the system's settings");
        }
        return port;
    }

    private void adjust(SerialDriver driver, boolean parity) throws IOException {
        if (rs485 && !driver.enableRs485()) {
            warnings.accept("rs485=true has no effect: the driver of " + name + " has no RS-485 mode. If the adapter"
                    + " switches direction by itself, leave the option out; if not, no station can be reached");
        }
        driver.checkFormat(name, baudRate, parity, warnings);
    }

    private static boolean isRs485FromBoot(String device) {
        return !WINDOWS
                && Files.exists(Path.of("/sys/class/tty")
                        .resolve(new File(device).getName())
                        .resolve("device/of_node/linux,rs485-enabled-at-boot-time"));
    }

    private SerialPort find(String device) throws IOException {
        try {
            SerialLibrary.load();
            return SerialPort.getCommPort(device);
        } catch (SerialPortInvalidPortException e) {
            throw missing(e);
        } catch (LinkageError e) {
            throw new IOException(
                    "the serial library cannot load (" + e
                            + "); point java.io.tmpdir at a folder that allows execution",
                    e);
        }
    }

    /** Resolved here, because jSerialComm answers a missing path with a device of the same name under /dev. */
    private String device() throws IOException {
        if (WINDOWS) {
            return name;
        }
        try {
            Path path = Path.of(name);
            return (name.contains("/") || Files.exists(path) ? path : Path.of("/dev", name))
                    .toRealPath()
                    .toString();
        } catch (IOException | InvalidPathException e) {
            throw missing(e);
        }
    }

    private IOException missing(Exception cause) {
        return new IOException("the port " + name + " does not exist; plug in the adapter or correct the name", cause);
    }

    private String refusal(int error) {
        if (WINDOWS) {
            return "system error " + error + "; check that the adapter is plugged in and no other program has it open";
        }
        return switch (error) {
            case 1, 13 -> "permission denied; add this user to the device's group, usually dialout";
            // The device exists, so 2 is the library's word for a port that this JVM has open.
            case 2, 11, 16 -> "another program has it open; stop that program";
            case 21, 25 -> "it is not a serial port; correct the name";
            case 22 ->
                "the driver refuses " + baudRate + " baud at 8E1 (" + SerialDriver.NO_PARITY_HINT
                        + "); try another baud rate or adapter";
            default -> "system error " + error + "; check the adapter";
        };
    }
}
