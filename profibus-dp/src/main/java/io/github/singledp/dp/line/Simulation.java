// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import io.github.singledp.dp.BaudRate;
import java.util.ServiceLoader;

/** A bus of simulated controllers, behind {@code port=sim}. */
public interface Simulation extends Port {
    /** Puts a controller of this model at the address, unless there is one already. Any thread may call it. */
    void provide(int address, String model, int zones);

    /** Whether a port name means a simulation: {@code sim}, or {@code sim:NAME} for one of several. */
    static boolean isNamedBy(String port) {
        return port.equals("sim") || port.startsWith("sim:");
    }

    /** An empty bus in real time, from the simulator on the class path. */
    static Simulation create(BaudRate baudRate) {
        return ServiceLoader.load(Factory.class, Factory.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "port=sim needs the simulator: add the dependency io.github.singledp:profibus-simulator"))
                .create(baudRate);
    }

    /** What a simulator registers with {@link ServiceLoader}. */
    interface Factory {
        Simulation create(BaudRate baudRate);
    }
}
