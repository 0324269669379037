// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.profinet.internal.net.Mac;
import java.util.List;
import java.util.function.Predicate;

/**
 * What a device settles when it accepts a Connect.
 *
 * @param alarmReference the device's end of the alarm channel
 */
public record ConnectResponse(
        Mac device, int inputFrameId, int outputFrameId, int alarmReference, List<ModuleDiff> differences) {
    private static final int AR_BLOCK = 0x8101;
    private static final int IOCR_BLOCK = 0x8102;
    private static final int ALARM_CR_BLOCK = 0x8103;

    /** The blocks may come in any order. */
    public static ConnectResponse parse(List<Block> blocks) {
        return new ConnectResponse(
                find(blocks, AR_BLOCK, any -> true).skip(20).mac(),
                frameId(blocks, ConnectRequest.INPUT),
                frameId(blocks, ConnectRequest.OUTPUT),
                find(blocks, ALARM_CR_BLOCK, any -> true).skip(2).u16(),
                ModuleDiff.parseAll(blocks));
    }

    private static int frameId(List<Block> blocks, int direction) {
        return find(blocks, IOCR_BLOCK, iocr -> iocr.u16() == direction).skip(2).u16();
    }

    private static Reader find(List<Block> blocks, int type, Predicate<Reader> wanted) {
        return Block.ofType(type, blocks).stream()
                .filter(wanted)
                .findFirst()
                .orElseThrow(() -> new MalformedException("it lacks a block 0x%04X".formatted(type)));
    }
}
