// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.internal.net.Mac;

/** One cycle's data, and the trailer that says how far to trust it. */
public record CyclicFrame(Bytes data, int counter, int dataStatus, int transferStatus) {
    private static final int PRIMARY = 0x01;
    private static final int VALID = 0x04;
    private static final int RUN = 0x10;
    private static final int NO_PROBLEM = 0x20;
    private static final int IGNORE = 0x80;
    /** A counter that is further ahead has gone backwards. */
    private static final int LONGEST_STEP = 61_440;

    public static CyclicFrame running(Bytes data, long clock) {
        return new CyclicFrame(data, (int) clock & 0xFFFF, PRIMARY | VALID | RUN | NO_PROBLEM, 0);
    }

    /** The frame does not tell where its data ends. */
    public static CyclicFrame parse(Frame frame, int dataLength) {
        Reader in = frame.pdu();
        return new CyclicFrame(in.bytes(dataLength), in.u16(), in.u8(), in.u8());
    }

    public boolean isValid() {
        return (dataStatus & (PRIMARY | VALID | IGNORE)) == (PRIMARY | VALID) && transferStatus == 0;
    }

    public boolean isRunning() {
        return (dataStatus & RUN) != 0;
    }

    /** Whether a diagnosis is pending. The data may still be good. */
    public boolean hasProblem() {
        return (dataStatus & NO_PROBLEM) == 0;
    }

    public boolean isNewerThan(CyclicFrame other) {
        int step = (counter - other.counter) & 0xFFFF;
        return step >= 1 && step <= LONGEST_STEP;
    }

    public Bytes encode(Mac destination, Mac source, int frameId) {
        Bytes pdu = data.concat(Bytes.of(counter >> 8, counter, dataStatus, transferStatus));
        return Frame.profinet(destination, source, frameId, pdu).encode(Frame.HIGH_PRIORITY);
    }
}
