// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Ticker;
import java.io.IOException;
import java.util.concurrent.ThreadFactory;

/** A way to a bus that can be opened again and again. Creating one does no I/O. */
@FunctionalInterface
public interface Port {
    /** The exception's message names the cause and the cure. */
    Line open() throws IOException;

    /**
     * A serial port at 8E1, or with {@code tcp://host:port} a transparent serial server. A serial port keeps RTS low
     * until its first write, so a user that only listens never switches a transmitter on.
     *
     * @param rs485 whether to have the kernel drive the transceiver; if false, its mode is left as it is
     * @param threads makes a serial port's reader
     */
    static Port of(String name, BaudRate baudRate, boolean rs485, ThreadFactory threads) {
        return name.startsWith(TcpLine.SCHEME)
                ? TcpLine.port(name, Ticker.system())
                : new SerialDevice(name, baudRate, rs485, threads, new PortLog());
    }
}
