// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Ethernet;
import io.github.singledp.profinet.internal.net.Mac;

/** An Ethernet frame. A received payload may end in padding. */
public record Frame(Mac destination, Mac source, int etherType, Bytes payload) {
    /** The 802.1Q tags, which carry a priority and no VLAN. */
    public static final int HIGH_PRIORITY = 0xC000;

    public static final int LOW_PRIORITY = 0xA000;

    private static final int TAGGED = 0x8100;
    private static final int SHORTEST = 60;
    private static final int TAG_LENGTH = 4;

    /** Takes frames with and without a tag. */
    public static Frame parse(Bytes bytes) {
        Reader in = new Reader(bytes);
        Mac destination = in.mac();
        Mac source = in.mac();
        int type = in.u16();
        return new Frame(destination, source, type == TAGGED ? in.skip(2).u16() : type, in.rest());
    }

    static Frame profinet(Mac destination, Mac source, int frameId, Bytes pdu) {
        return new Frame(
                destination,
                source,
                Ethernet.PROFINET,
                Bytes.of(frameId >> 8, frameId).concat(pdu));
    }

    /** Whether this is a PROFINET frame with that FrameID. */
    public boolean hasId(int frameId) {
        return etherType == Ethernet.PROFINET && payload.length() >= 2 && payload.unsigned16(0) == frameId;
    }

    /** What follows the FrameID. */
    Reader pdu() {
        return new Reader(payload).skip(2);
    }

    Bytes encode() {
        return finish(new Writer().mac(destination).mac(source), SHORTEST);
    }

    Bytes encode(int tag) {
        return finish(new Writer().mac(destination).mac(source).u16(TAGGED).u16(tag), SHORTEST + TAG_LENGTH);
    }

    private Bytes finish(Writer head, int shortest) {
        return head.u16(etherType).bytes(payload).padTo(shortest).done();
    }
}
