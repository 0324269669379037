// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.internal.wire.Dcp;
import io.github.singledp.profinet.internal.wire.Frame;
import io.github.singledp.profinet.internal.wire.MalformedException;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Lists the devices on a network interface. It only asks, so it is harmless beside a running controller. */
public final class Discovery {
    /** The devices spread their answers over so many times 10 ms. */
    private static final int DELAY_FACTOR = 50;

    private static final long WINDOW = Duration.ofSeconds(1).toNanos();
    private static final long SLICE = Duration.ofMillis(10).toNanos();
    /** A frame may be lost. */
    private static final int ROUNDS = 2;

    /**
     * A device as it describes itself.
     *
     * @param name its station name, which is empty on a new device
     * @param ip null if it has no address
     * @param type the vendor's name for the product
     */
    public record Device(String name, String mac, @Nullable String ip, int vendorId, int deviceId, String type) {}

    private Discovery() {}

    /** Takes two seconds, and sorts by name. The exception's message names the cause and the cure. */
    public static List<Device> scan(String interfaceName, Ticker ticker) throws IOException {
        return scan(Ethernet.Port.of(interfaceName), ticker, new Random().nextInt());
    }

    static List<Device> scan(Ethernet.Port port, Ticker ticker, int xid) throws IOException {
        Map<Mac, Dcp.Identity> answers = new HashMap<>();
        try (Ethernet ethernet = port.open()) {
            for (int round = 0; round < ROUNDS; round++) {
                ethernet.send(Dcp.identifyAll(ethernet.mac(), xid + round, DELAY_FACTOR));
                for (long end = ticker.nanos() + WINDOW; ticker.nanos() < end; ) {
                    Bytes frame = ethernet.receive();
                    if (frame == null) {
                        ticker.sleepUntil(ticker.nanos() + SLICE);
                    } else {
                        identity(frame, xid + round).ifPresent(device -> answers.put(device.mac(), device));
                    }
                }
            }
        }
        return answers.values().stream()
                .map(each -> new Device(
                        each.name(),
                        each.mac().toString(),
                        each.ip().equals(Ipv4.NONE) ? null : each.ip().toString(),
                        each.vendorId(),
                        each.deviceId(),
                        each.type()))
                .sorted(Comparator.comparing(Device::name).thenComparing(Device::mac))
                .toList();
    }

    private static Optional<Dcp.Identity> identity(Bytes frame, int xid) {
        try {
            return Optional.ofNullable(Dcp.identity(Frame.parse(frame), xid));
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }
}
