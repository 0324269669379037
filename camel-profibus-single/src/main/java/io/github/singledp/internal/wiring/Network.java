// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.line.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** The kinds of fieldbus that a port can name, and which endpoints share a bus or a controller on each. */
public enum Network {
    PROFIBUS {
        @Override
        boolean isSameBus(String port, String other) {
            return isSamePort(port, other);
        }

        /** A link, such as those in /dev/serial/by-id, means the device that it points to. */
        @Override
        boolean isSamePort(String port, String other) {
            try {
                return port.equals(other) || Files.isSameFile(Path.of(port), Path.of(other));
            } catch (IOException | InvalidPathException notTwoFiles) {
                return false;
            }
        }

        @Override
        boolean isSameStation(Wiring one, Wiring other) {
            return one.controller().address() == other.controller().address();
        }

        @Override
        public Fieldbus create(Wiring wiring, Supplier<Simulation> simulation, CamelContext camel) {
            Port port = Simulation.isNamedBy(wiring.port())
                    ? simulation.get()
                    : Port.of(
                            wiring.port(),
                            wiring.bus().baudRate(),
                            wiring.rs485(),
                            task -> camel.getExecutorServiceManager().newThread(wiring.threadName("reader"), task));
            return new ProfibusFieldbus(port, wiring, camel);
        }
    },

    PROFINET {
        @Override
        boolean isSameBus(String port, String other) {
            return ProfinetPort.parse(port)
                    .interfaceName()
                    .equals(ProfinetPort.parse(other).interfaceName());
        }

        @Override
        boolean isSamePort(String port, String other) {
            return ProfinetPort.parse(port).equals(ProfinetPort.parse(other));
        }

        /** The slot tells the controller. The address is its label, which no other on this gateway may have. */
        @Override
        boolean isSameStation(Wiring one, Wiring other) {
            return one.slots().equals(other.slots())
                    || one.controller().address() == other.controller().address();
        }

        @Override
        public Fieldbus create(Wiring wiring, Supplier<Simulation> simulation, CamelContext camel) {
            for (String needed : List.of("io.github.singledp.profinet.IoController", "com.sun.jna.Native")) {
                try {
                    Class.forName(needed, false, Network.class.getClassLoader());
                } catch (ClassNotFoundException e) {
                    throw new IllegalArgumentException(
                            "port=" + wiring.port() + " needs the PROFINET IO controller: add the dependency "
                                    + "io.github.singledp:profinet-io, which brings net.java.dev.jna:jna",
                            e);
                }
            }
            return new ProfinetFieldbus(ProfinetPort.parse(wiring.port()).interfaceName(), camel);
        }
    };

    public static Network of(@Nullable String port) {
        return port != null && port.startsWith(ProfinetPort.SCHEME) ? PROFINET : PROFIBUS;
    }

    /** Whether two ports of this network are served by one {@link Fieldbus}. */
    abstract boolean isSameBus(String port, String other);

    abstract boolean isSamePort(String port, String other);

    /** Whether two endpoints on one port mean one controller. */
    abstract boolean isSameStation(Wiring one, Wiring other);

    public abstract Fieldbus create(Wiring wiring, Supplier<Simulation> simulation, CamelContext camel);
}
