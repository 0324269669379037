// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.cli.check.Target;
import io.github.singledp.cli.session.ProfinetPorts;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.line.Simulation;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a bus. */
abstract class PortOptions {
    private static final String PORTS = "A device path, COM3, tcp://host:port, profinet://eth0/NAME or sim.";

    static final class Required extends PortOptions {
        @Option(names = "--port", required = true, paramLabel = "P", description = PORTS)
        void setPort(String typed) {
            port = typed;
        }
    }

    /** For commands that a service may stand in for. */
    static final class Omissible extends PortOptions {
        @Option(names = "--port", paramLabel = "P", description = PORTS)
        void setPort(@Nullable String typed) {
            port = requireNonNullElse(typed, "");
        }
    }

    String port = "";

    @Option(
            names = "--baud-rate",
            paramLabel = "N",
            converter = Typed.Baud.class,
            description = "Such as 187500 or 187.5k. Default: ${DEFAULT-VALUE}.")
    int baudRate = 93_750;

    @Option(names = "--rs485", description = "Has the Linux kernel switch the transceiver.")
    boolean rs485;

    boolean isProfinet() {
        return ProfinetPorts.includes(port);
    }

    /** These options in the form of a URI's query. */
    String query(int rate) {
        return "port=" + Target.inUri(port) + "&baudRate=" + rate + (rs485 ? "&rs485=true" : "");
    }

    /** With {@code sim}, a bus that holds the demo's controllers. */
    Port at(BaudRate rate) {
        if (!Simulation.isNamedBy(port)) {
            return Port.of(port, rate, rs485, Executors.defaultThreadFactory());
        }
        Simulation simulation = Simulation.create(rate);
        simulation.provide(5, "ssc", 1);
        simulation.provide(6, "sbc-t", 1);
        simulation.provide(9, "r4000", 8);
        return simulation;
    }
}
