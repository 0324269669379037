// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.BaudRate;
import java.io.IOException;
import java.util.function.Consumer;

/** The Linux driver of an open serial port, which may have done something else than it was asked to. */
final class SerialDriver {
    /** An ioctl on the port, with a structure of 32-bit words. False if the driver refuses it. */
    interface Control {
        boolean call(int request, int[] structure);
    }

    static final int TCGETS2 = 0x802C542A;
    static final int TIOCGRS485 = 0x542E;
    static final int TIOCSRS485 = 0x542F;

    static final String NO_PARITY_HINT = "a Raspberry Pi's mini UART has no parity";

    // struct termios2
    private static final int TERMIOS_WORDS = 11;
    private static final int C_CFLAG = 2;
    private static final int C_OSPEED = 10;
    private static final int PARENB = 0x100;

    // struct serial_rs485
    private static final int RS485_WORDS = 8;
    private static final int FLAGS = 0;
    private static final int ENABLED = 0x1;
    private static final int RTS_ON_SEND = 0x2;
    private static final int RTS_AFTER_SEND = 0x4;

    private static final double PROFIBUS_TOLERANCE = 0.003;
    /** Beyond this, the last bits of a character are misread. */
    private static final double UART_TOLERANCE = 0.04;

    private final Control control;

    SerialDriver(Control control) {
        this.control = control;
    }

    /** Fails if the driver says that it runs at a rate or in a format that no station can read. */
    void checkFormat(String port, BaudRate wanted, boolean parity, Consumer<String> warnings) throws IOException {
        int[] termios = new int[TERMIOS_WORDS];
        if (!control.call(TCGETS2, termios)) {
            return;
        }
        int actual = termios[C_OSPEED];
        double error = actual == 0 ? 0 : Math.abs((double) actual / wanted.bitsPerSecond() - 1);
        String substitution = "the driver of " + port + " set " + actual + " baud in place of " + wanted;
        if (error > UART_TOLERANCE) {
            throw new IOException(substitution + "; try another baud rate or adapter");
        }
        if (parity && (termios[C_CFLAG] & PARENB) == 0) {
            throw new IOException(
                    "the driver of " + port + " does not do even parity (" + NO_PARITY_HINT + "); use another port");
        }
        if (error > PROFIBUS_TOLERANCE) {
            warnings.accept(
                    substitution
                            + ", and PROFIBUS allows an error of 0.3%; if telegrams get lost, try another baud rate or adapter");
        }
    }

    /**
     * Has the kernel switch the transceiver. Termination, polarity and delays stay as the system set them.
     *
     * @return false if the driver has no such mode
     */
    boolean enableRs485() {
        int[] mode = new int[RS485_WORDS];
        if (!control.call(TIOCGRS485, mode)) {
            return false;
        }
        if ((mode[FLAGS] & ENABLED) == 0) {
            boolean hasPolarity = (mode[FLAGS] & (RTS_ON_SEND | RTS_AFTER_SEND)) != 0;
            mode[FLAGS] |= hasPolarity ? ENABLED : ENABLED | RTS_ON_SEND;
            // A driver may also accept the call, and write back that the mode is still off.
            return control.call(TIOCSRS485, mode) && (mode[FLAGS] & ENABLED) != 0;
        }
        return true;
    }
}
