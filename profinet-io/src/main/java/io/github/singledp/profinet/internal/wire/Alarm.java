// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An alarm notification.
 *
 * @param channelError the ChannelErrorType, if the alarm carries a channel diagnosis
 */
public record Alarm(
        int blockType,
        int type,
        long api,
        int slot,
        int subslot,
        int specifier,
        @Nullable Integer channelError) {
    private static final int ACKNOWLEDGEMENT = 0x8000;
    private static final Set<Integer> CHANNEL_DIAGNOSES = Set.of(0x8000, 0x8002, 0x8003);
    /** Plug, released and wrong plug. */
    private static final Set<Integer> NEED_PARAMETERS = Set.of(0x04, 0x09, 0x0A);

    private static final Map<Integer, String> NAMES = Map.of(
            0x01, "diagnosis",
            0x02, "process alarm",
            0x03, "submodule pulled",
            0x04, "submodule plugged",
            0x09, "submodule released",
            0x0A, "wrong submodule plugged",
            0x0B, "submodule returned",
            0x0C, "diagnosis gone",
            0x1F, "module pulled");

    public static Alarm parse(Bytes body) {
        Block block = Block.parse(new Reader(body));
        Reader in = new Reader(block.content());
        return new Alarm(
                block.type(), in.u16(), in.u32(), in.u16(), in.u16(), in.skip(8).u16(), channelError(in));
    }

    private static @Nullable Integer channelError(Reader item) {
        return item.remaining() >= 8 && CHANNEL_DIAGNOSES.contains(item.u16())
                ? item.skip(4).u16()
                : null;
    }

    /** Whether a submodule has appeared that delivers no data until it has been through a start-up. */
    public boolean needsParameters() {
        return NEED_PARAMETERS.contains(type);
    }

    /** Whether a submodule or a whole module has gone. */
    public boolean isPull() {
        return type == 0x03 || type == 0x1F;
    }

    public boolean isReturn() {
        return type == 0x0B;
    }

    public Bytes acknowledgement() {
        return Block.encode(
                blockType | ACKNOWLEDGEMENT,
                new Writer()
                        .u16(type)
                        .u32(api)
                        .u16(slot)
                        .u16(subslot)
                        .u16(specifier)
                        .u32(0));
    }

    @Override
    public String toString() {
        return "slot " + slot + ": " + NAMES.getOrDefault(type, "alarm 0x%04X".formatted(type))
                + (channelError == null ? "" : ", channel error 0x%04X".formatted(channelError));
    }
}
