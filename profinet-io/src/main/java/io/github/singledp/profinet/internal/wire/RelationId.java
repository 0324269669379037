// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import java.util.List;
import java.util.UUID;

/** Names one application relation, and makes the blocks of the calls that follow its Connect. */
public record RelationId(UUID uuid, int sessionKey) {
    public static final int LONGEST_RECORD = RpcPacket.MOST_ARGUMENT_BYTES - 64;

    private static final int WRITE = 0x0008;
    private static final int PRM_END = 0x0110;
    private static final int APPLICATION_READY = 0x0112;
    private static final int RELEASE = 0x0114;
    private static final int RESPONSE = 0x8000;

    private static final int COMMAND_PRM_END = 1;
    private static final int COMMAND_RELEASE = 4;
    private static final int COMMAND_DONE = 8;

    /** Our end of the alarm channel. It differs from the last relation's, whose late PDUs thus go nowhere. */
    public int alarmReference() {
        return sessionKey;
    }

    public Bytes write(int number, ExpectedSubmodule target, int index, Bytes data) {
        Writer header = new Writer()
                .u16(number)
                .uuid(uuid)
                .u32(target.api())
                .u16(target.slot())
                .u16(target.subslot());
        return Block.encode(WRITE, header.zeros(2).u16(index).u32(data.length()).zeros(24))
                .concat(data);
    }

    public Bytes prmEnd() {
        return control(PRM_END, COMMAND_PRM_END);
    }

    public Bytes release() {
        return control(RELEASE, COMMAND_RELEASE);
    }

    /** Whether the blocks are a device's ApplicationReady for this relation. */
    public boolean isApplicationReady(List<Block> blocks) {
        return Block.ofType(APPLICATION_READY, blocks).stream()
                .anyMatch(in -> in.skip(2).uuid().equals(uuid));
    }

    public Bytes applicationReadyDone() {
        return control(APPLICATION_READY | RESPONSE, COMMAND_DONE);
    }

    private Bytes control(int type, int command) {
        return Block.encode(
                type,
                new Writer()
                        .zeros(2)
                        .uuid(uuid)
                        .u16(sessionKey)
                        .zeros(2)
                        .u16(command)
                        .zeros(2));
    }
}
