// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

/** One of this host's addresses, with the network around it. */
public record Subnet(Ipv4 host, int prefixLength) {
    public Ipv4 mask() {
        return new Ipv4((int) (-1L << (32 - prefixLength)));
    }

    /** Whether another station of this network may have the address. */
    public boolean hasNeighbour(Ipv4 address) {
        int mask = mask().bits();
        int station = address.bits() & ~mask;
        return (address.bits() & mask) == (host.bits() & mask)
                && station != 0
                && station != ~mask
                && !address.equals(host);
    }

    @Override
    public String toString() {
        return host + "/" + prefixLength;
    }
}
