// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.internal.control.context.ControllerSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A controller, and the way to it. The components that have the name of an option mean that option. */
public record Wiring(
        String port,
        BusSettings bus,
        boolean listenOnly,
        boolean rs485,
        @Nullable String gsd,
        @Nullable String gsdml,
        @Nullable String gsdModule,
        List<Integer> slots,
        @Nullable String ip,
        ControllerSettings controller) {

    /** An endpoint's producer, which tells its wiring without being started. */
    public interface Source {
        Wiring wiring();
    }

    public Network network() {
        return Network.of(port);
    }

    public boolean isOnBusOf(Wiring other) {
        return network() == other.network() && network().isSameBus(port, other.port);
    }

    public boolean isOnPortOf(Wiring other) {
        return network() == other.network() && network().isSamePort(port, other.port);
    }

    public boolean isForControllerOf(Wiring other) {
        return isOnPortOf(other) && network().isSameStation(this, other);
    }

    /** Camel's thread names take no characters of its patterns. */
    public String threadName(String job) {
        return "singledp-" + job + "-" + port.replaceAll("[^\\w.-]+", "_");
    }
}
