// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;
import io.github.singledp.profinet.internal.net.Subnet;
import io.github.singledp.profinet.internal.wire.Arp;
import io.github.singledp.profinet.internal.wire.Dcp;
import io.github.singledp.profinet.internal.wire.Dcp.Identity;
import io.github.singledp.profinet.internal.wire.Frame;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the one device of a name with DCP, and lends it an IP address if it has none. */
final class Lookup implements Phase {
    /** Every step takes this long, so that a second device of the name, or the owner of the address, is heard too. */
    private static final long WINDOW = Duration.ofMillis(400).toNanos();
    /** A device may restart its IP stack before it confirms or shows an address. */
    private static final long SETTING_TIME = Duration.ofSeconds(3).toNanos();

    private sealed interface Step {}

    private record Identifying(Map<Mac, Identity> answers) implements Step {}

    private record Probing(Mac device, Ipv4 ip, Subnet subnet) implements Step {}

    /** The device is asked for its identity until that shows the address, since its OK may come too early. */
    private record Setting(Mac device, Ipv4 ip, long until) implements Step {}

    private final Station station;
    private final DeviceSettings settings;
    private final Ethernet ethernet;
    private final int xid;
    private Step step = new Identifying(new LinkedHashMap<>());
    private long windowEnd;
    private @Nullable Bytes repetition;

    Lookup(Station station, Ethernet ethernet, int xid) {
        this.station = station;
        this.settings = station.settings;
        this.ethernet = ethernet;
        this.xid = xid;
    }

    void start(long now) throws IOException {
        ask(Dcp.identify(ethernet.mac(), xid, settings.stationName), now);
    }

    /** Asks twice in a window, as one frame may be lost. */
    private void ask(Bytes question, long now) throws IOException {
        windowEnd = now + WINDOW;
        repetition = question;
        ethernet.send(question);
    }

    @Override
    public void receive(Frame frame, long now) throws IOException {
        if (step instanceof Identifying identifying) {
            Identity device = Dcp.identity(frame, xid);
            if (device != null && device.name().equalsIgnoreCase(settings.stationName)) {
                identifying.answers.put(device.mac(), device);
            }
        } else if (step instanceof Probing probing) {
            if (Arp.claims(frame, probing.ip) && !frame.source().equals(probing.device)) {
                station.fail(Reasons.addressInUse(probing.ip, frame.source()), now);
            }
        } else if (step instanceof Setting setting && frame.source().equals(setting.device)) {
            Integer error = Dcp.setError(frame, xid + 1);
            Identity device = Dcp.identity(frame, xid);
            if (error != null && error != 0) {
                station.fail(Reasons.addressNotTaken(setting.ip, "DCP error " + error), now);
            } else if (device != null && !device.ip().equals(Ipv4.NONE)) {
                examine(device, now);
            }
        }
    }

    @Override
    public void advance(long now) throws IOException {
        if (repetition != null && now >= windowEnd - WINDOW / 2) {
            ethernet.send(repetition);
            repetition = null;
            // After a stall, the answers still get their time.
            windowEnd = now + WINDOW / 2;
        } else if (now < windowEnd) {
            return;
        } else if (step instanceof Identifying identifying) {
            identified(identifying.answers, now);
        } else if (step instanceof Probing probing) {
            step = new Setting(probing.device, probing.ip, now + SETTING_TIME);
            windowEnd = now + WINDOW;
            ethernet.send(
                    Dcp.setTemporaryIp(probing.device, ethernet.mac(), xid + 1, probing.ip, probing.subnet.mask()));
        } else if (step instanceof Setting setting && now >= setting.until) {
            station.counters.timeouts.incrementAndGet();
            station.fail(Reasons.addressNotTaken(setting.ip, "it still reports none"), now);
        } else {
            start(now);
        }
    }

    private void identified(Map<Mac, Identity> answers, long now) throws IOException {
        if (answers.isEmpty()) {
            station.counters.timeouts.incrementAndGet();
            station.fail(Reasons.noSuchName(settings.stationName, ethernet.name()), now);
        } else if (answers.size() > 1) {
            station.fail(
                    Reasons.duplicateName(
                            settings.stationName,
                            answers.keySet().stream()
                                    .sorted(Comparator.comparing(Mac::bits))
                                    .toList()),
                    now);
        } else {
            examine(answers.values().iterator().next(), now);
        }
    }

    private void examine(Identity device, long now) throws IOException {
        List<Subnet> subnets = ethernet.subnets();
        if (device.vendorId() != settings.vendorId || device.deviceId() != settings.deviceId) {
            station.fail(Reasons.wrongDevice(device, settings), now);
        } else if (device.ip().equals(Ipv4.NONE)) {
            probe(device, subnets, now);
        } else if (subnets.stream().noneMatch(subnet -> subnet.hasNeighbour(device.ip()))) {
            station.fail(Reasons.unreachable(device, ethernet.name(), subnets), now);
        } else {
            station.connect(ethernet, device, now);
        }
    }

    private void probe(Identity device, List<Subnet> subnets, long now) throws IOException {
        Ipv4 ip = settings.ip;
        if (ip == null) {
            station.fail(Reasons.noAddress(device.name()), now);
            return;
        }
        Subnet subnet = subnets.stream()
                .filter(each -> each.hasNeighbour(ip))
                .findFirst()
                .orElse(null);
        if (subnet == null || subnets.stream().anyMatch(each -> each.host().equals(ip))) {
            station.fail(Reasons.foreignAddress(ip, ethernet.name(), subnets), now);
        } else {
            step = new Probing(device.mac(), ip, subnet);
            ask(Arp.probe(ethernet.mac(), ip), now);
        }
    }
}
