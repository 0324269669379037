// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Mac;
import org.jspecify.annotations.Nullable;

/** A PDU of the acknowledged transport that carries alarms, and the error that ends a relation. */
public record AlarmPdu(
        Priority priority, int destination, int source, int type, int sendSequence, int ackSequence, Bytes body) {
    public static final int DATA = 1;
    public static final int ACK = 3;
    public static final int ERROR = 4;

    private static final int VERSION = 0x10;
    private static final int WINDOW_OF_ONE = 0x01;
    private static final int WANTS_ACK = 0x10;

    /** Each priority is a channel of its own. */
    public enum Priority {
        HIGH(0xFC01, Frame.HIGH_PRIORITY),
        LOW(0xFE01, Frame.LOW_PRIORITY);

        private final int frameId;
        private final int tag;

        Priority(int frameId, int tag) {
            this.frameId = frameId;
            this.tag = tag;
        }
    }

    /** Null if the frame is of another kind. */
    public static @Nullable AlarmPdu parse(Frame frame) {
        for (Priority priority : Priority.values()) {
            if (frame.hasId(priority.frameId)) {
                Reader in = frame.pdu();
                return new AlarmPdu(
                        priority, in.u16(), in.u16(), in.u8() & 0x0F, in.skip(1).u16(), in.u16(), in.bytes(in.u16()));
            }
        }
        return null;
    }

    public static Bytes errorBody(Status status) {
        return new Writer().u32(status.code()).done();
    }

    /** The cause that an {@link #ERROR} names. */
    public Status error() {
        return new Status((int) new Reader(body).u32());
    }

    public Bytes encode(Mac to, Mac from) {
        Writer out = new Writer().u16(destination).u16(source).u8(VERSION | type);
        out.u8(WINDOW_OF_ONE | (type == DATA ? WANTS_ACK : 0)).u16(sendSequence).u16(ackSequence);
        return Frame.profinet(
                        to,
                        from,
                        priority.frameId,
                        out.u16(body.length()).bytes(body).done())
                .encode(priority.tag);
    }
}
