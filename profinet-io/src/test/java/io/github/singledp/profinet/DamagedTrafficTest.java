// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DamagedTrafficTest {
    /** Ethernet's checksum stops damage on the wire, so this stands for faulty devices. */
    @Property(tries = 100, seed = "1")
    void noDamageToWhatADeviceSendsBreaksTheController(
            @ForAll long seed, @ForAll @IntRange(min = 2, max = 12) int oneIn) {
        Random random = new Random(seed);
        Bench bench = new Bench();
        SimulatedGateway gateway = bench.gateway(
                "gw",
                random.nextBoolean() ? Ipv4.NONE : SimulatedNetwork.address(2),
                SimulatedGateway.Habit.LACKS_A_PORT);
        Bench.Handler handler = bench.connect("gw", "192.0.2.2");
        bench.network.towardHost = bytes -> List.of(random.nextInt(oneIn) == 0 ? damaged(bytes, random) : bytes);
        for (int second = 0; second < 10; second++) {
            gateway.raiseAlarm(0x01, second);
            bench.run(1000);
        }
        bench.network.towardHost = List::of;
        bench.awaitEcho(handler);
        assertThat(handler.losses).noneMatch(reason -> reason.contains("internal error"));
    }

    private static Bytes damaged(Bytes bytes, Random random) {
        if (random.nextBoolean()) {
            return bytes.slice(0, random.nextInt(bytes.length()));
        }
        byte[] changed = bytes.toArray();
        changed[random.nextInt(changed.length)] = (byte) (random.nextBoolean() ? -1 : random.nextInt());
        return Bytes.copyOf(changed);
    }
}
