// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import java.util.Map;
import java.util.Set;

/** A PNIOStatus: ErrorCode, ErrorDecode, ErrorCode1 and ErrorCode2, from the high byte down. */
public record Status(int code) {
    public static final Status HOLD_TIME_EXPIRED = new Status(0xCF81FD05);
    public static final Status ALARM_NOT_ACKNOWLEDGED = new Status(0xCF81FD08);
    public static final Status CLOSED = new Status(0xCF81FD02);

    /** Out of ARs, in a conflicting state, out of resources for cyclic data, or its ports already owned. */
    private static final Set<Integer> BUSY = Set.of(0x814004, 0x814006, 0x814007, 0x814009);

    private static final Map<Integer, String> MEANINGS = Map.of(
            0x81FD05, "our frames did not arrive within the hold time",
            0x81FD06, "the start-up took too long",
            0x81FD08, "an alarm was not acknowledged",
            0x81FD0F, "the connection was released",
            0x81FD18, "it did not accept our answer to ApplicationReady",
            0x81FD24, "no link has 100 Mbit/s full duplex");

    private static final Map<Integer, String> FAULTY_BLOCKS = Map.of(
            0x8101, "it does not accept the connection's properties",
            0x8102, "it does not accept the cycle, the hold time or the frames",
            0x8103, "it does not accept the modules",
            0x8104, "it does not accept the alarm settings");

    public boolean isOk() {
        return code == 0;
    }

    /** Whether a Connect failed because the device has a controller already. */
    public boolean isBusy() {
        return BUSY.contains(code & 0xFFFFFF);
    }

    @Override
    public String toString() {
        String meaning = MEANINGS.getOrDefault(code & 0xFFFFFF, FAULTY_BLOCKS.get(code >> 8 & 0xFFFF));
        return (meaning == null ? "" : meaning + ", ") + "status %08X".formatted(code);
    }
}
