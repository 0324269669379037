// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import java.util.ArrayList;
import java.util.List;

/** The unit of which RPC calls and alarms are made. Blocks are big-endian in any packet. */
public record Block(int type, Bytes content) {
    private static final int VERSION = 0x0100;
    private static final int VERSION_LENGTH = 2;

    static List<Block> parseAll(Bytes bytes) {
        Reader in = new Reader(bytes);
        List<Block> blocks = new ArrayList<>();
        while (in.remaining() > 0) {
            blocks.add(parse(in));
        }
        return blocks;
    }

    static Block parse(Reader in) {
        int type = in.u16();
        return new Block(
                type, new Reader(in.bytes(in.u16())).skip(VERSION_LENGTH).rest());
    }

    static Bytes encode(int type, Writer content) {
        Bytes bytes = content.done();
        return new Writer()
                .u16(type)
                .u16(VERSION_LENGTH + bytes.length())
                .u16(VERSION)
                .bytes(bytes)
                .done();
    }

    /** A reader for each block of one type. */
    static List<Reader> ofType(int type, List<Block> blocks) {
        return blocks.stream()
                .filter(block -> block.type == type)
                .map(block -> new Reader(block.content))
                .toList();
    }
}
