// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.simulator.SimulatedBus;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Puts a test's own bus behind {@code port=sim} in a context that camel-main makes. */
public final class Buses {
    private static final Map<String, SimulatedBus> BY_NAME = new ConcurrentHashMap<>();

    private Buses() {}

    /** The value for the property {@code camel.beans.sim}. */
    public static String beanFor(SimulatedBus bus) {
        String name = "bus" + UUID.randomUUID();
        BY_NAME.put(name, bus);
        return "#class:" + Buses.class.getName() + "#named('" + name + "')";
    }

    public static SimulatedBus named(String name) {
        return BY_NAME.get(name);
    }
}
