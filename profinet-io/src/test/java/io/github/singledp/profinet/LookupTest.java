// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedGateway.Habit;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupTest {
    private final Bench bench = new Bench();

    private void assertRefused(@Nullable String ip, String reason) {
        Bench.Handler handler = bench.connect("gw", ip);
        bench.run(4000);
        assertThat(handler.losses)
                .isNotEmpty()
                .allSatisfy(loss -> assertThat(loss).contains(reason));
        assertThat(bench.gateways).allMatch(gateway -> gateway.connections.isEmpty() && gateway.addressesSet.isEmpty());
        assertThat(bench.complaints()).isEmpty();
    }

    @Test
    void noSuchName() {
        bench.gateway("other", Ipv4.NONE);
        assertRefused("192.0.2.2", "no device named gw answers on sim0");
    }

    @Test
    void twoDevicesOfOneName() {
        bench.gateway("gw", Ipv4.NONE);
        bench.gateway();
        assertRefused("192.0.2.9", "several devices are named gw: [02:00:00:00:01:00, 02:00:00:00:01:01]");
    }

    @Test
    void anotherKindOfDevice() {
        bench.gateway("gw", Ipv4.NONE).deviceId = 9;
        assertRefused("192.0.2.2", "device ID 0x0009, but the GSDML file is for 0x0ABC and 0x0042");
    }

    @Test
    void anAddressInAnotherNetworkIsLeftAlone() {
        bench.gateway("gw", Ipv4.parse("198.51.100.7").orElseThrow());
        assertRefused("192.0.2.2", "198.51.100.7, which sim0 cannot reach from its own [192.0.2.1/24]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                         | add the option ip
            192.0.2.0    | no address for a neighbour of sim0
            192.0.2.1    | no address for a neighbour of sim0
            192.0.2.255  | no address for a neighbour of sim0
            198.51.100.7 | no address for a neighbour of sim0
            192.0.2.7    | is in use by 02:00:00:00:00:99
            """)
    void onlyAFreeAddressOfOurNetworkIsLent(String ip, String reason) {
        bench.gateway("gw", Ipv4.NONE);
        bench.network.bystander = SimulatedNetwork.address(7);
        assertRefused(ip, reason);
    }

    @Test
    void aRefusedAddress() {
        bench.gateway("gw", Ipv4.NONE, Habit.REFUSES_ADDRESS);
        assertRefused("192.0.2.2", "did not take ip=192.0.2.2 (DCP error 5)");
    }

    @Test
    void aDeviceWithoutAnAddressGetsOneAfterEachPowerCycle() {
        SimulatedGateway gateway = bench.gateway("gw", Ipv4.NONE);
        Bench.Handler handler = bench.awaitEcho(bench.connect("gw", "192.0.2.9"));
        assertThat(handler.losses).isEmpty();
        gateway.powerCycle();
        bench.awaitEcho(handler);
        assertThat(gateway.addressesSet).containsExactly(SimulatedNetwork.address(9), SimulatedNetwork.address(9));
        assertThat(gateway.complaints).isEmpty();
    }

    @Test
    void aDeviceKeepsTheAddressThatItHas() {
        SimulatedGateway gateway = bench.gateway();
        bench.awaitEcho(bench.connect("gw", "192.0.2.9"));
        assertThat(gateway.ip()).hasToString("192.0.2.2");
        assertThat(gateway.complaints).isEmpty();
    }

    @Test
    void aScanListsEachDeviceOnceAndChangesNone() throws IOException {
        bench.gateway("press-2", SimulatedNetwork.address(2), Habit.TAGS_FRAMES);
        bench.gateway("", Ipv4.NONE);
        bench.gateway("a\u001b[2J", Ipv4.NONE);
        assertThat(Discovery.scan(bench.network, bench.ticker, 1))
                .containsExactly(
                        new Discovery.Device("", "02:00:00:00:01:01", null, 0x0ABC, 0x42, "Made-up gateway"),
                        new Discovery.Device("a?[2J", "02:00:00:00:01:02", null, 0x0ABC, 0x42, "Made-up gateway"),
                        new Discovery.Device(
                                "press-2", "02:00:00:00:01:00", "192.0.2.2", 0x0ABC, 0x42, "Made-up gateway"));
        assertThat(bench.gateways).allMatch(gateway -> gateway.connections.isEmpty() && gateway.addressesSet.isEmpty());
    }

    @Test
    void anInterfaceThatDoesNotExistIsNamed() {
        boolean linux = System.getProperty("os.name").equals("Linux");
        assertThatThrownBy(() -> Discovery.scan("no-such-nic0", bench.ticker))
                .hasMessageContaining(linux ? "there is no network interface no-such-nic0" : "Linux only");
    }
}
