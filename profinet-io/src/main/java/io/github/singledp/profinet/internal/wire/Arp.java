// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.internal.net.Mac;

/** Asks whether an IP address is in use, before a device is given it. */
public final class Arp {
    private static final int ETHERNET = 1;
    private static final int IPV4 = 0x0800;
    private static final int REQUEST = 1;

    private Arp() {}

    /** A probe names no sender, so it changes nobody's ARP table. */
    public static Bytes probe(Mac source, Ipv4 address) {
        Writer request = new Writer().u16(ETHERNET).u16(IPV4).u8(6).u8(4).u16(REQUEST);
        request.mac(source).ipv4(Ipv4.NONE).zeros(6).ipv4(address);
        return new Frame(Mac.BROADCAST, source, Ethernet.ARP, request.done()).encode();
    }

    /** Whether the frame's sender says that it has the address. */
    public static boolean claims(Frame frame, Ipv4 address) {
        return frame.etherType() == Ethernet.ARP
                && new Reader(frame.payload()).skip(14).ipv4().equals(address);
    }
}
