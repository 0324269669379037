// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.simulation;

import io.github.singledp.dp.IoLengths;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A Connect request, as a gateway reads and checks it. It shares no code with the controller, so that it can disagree. */
final class Proposal {
    /** The offsets of one direction, by {@link #place}. */
    record Frames(
            int rtClass,
            int length,
            int frameId,
            int clocks,
            int holdFactor,
            Map<Integer, Integer> data,
            Map<Integer, Integer> iocs) {
        long cycle() {
            return clocks * 31_250L;
        }
    }

    final byte[] uuid = new byte[16];
    final byte[] mac = new byte[6];
    final byte[] object = new byte[16];
    final Map<Integer, Integer> modules = new HashMap<>();
    final Map<Integer, IoLengths> submodules = new HashMap<>();
    short sessionKey;
    short alarmReference;
    long activityTimeout;
    Frames inputs;
    Frames outputs;

    Proposal(ByteBuffer blocks) {
        while (blocks.hasRemaining()) {
            int type = blocks.getChar();
            int length = blocks.getChar();
            ByteBuffer block = blocks.slice(blocks.position(), length);
            blocks.position(blocks.position() + length);
            require(block.getChar() == 0x0100, "block version");
            switch (type) {
                case 0x0101 -> relation(block);
                case 0x0102 -> frames(block);
                case 0x0103 -> alarmReference = block.position(block.limit()).getShort(14);
                case 0x0104 -> expected(block);
                default -> require(false, "block type " + type);
            }
            require(!block.hasRemaining(), "block length");
        }
        requireLayout(inputs, outputs, IoLengths::inputBytes);
        requireLayout(outputs, inputs, IoLengths::outputBytes);
        submodules.forEach((place, lengths) -> {
            require(outputs.data.containsKey(place) == (lengths.outputBytes() > 0), "output IOPS");
            require(
                    inputs.data.containsKey(place) == (lengths.inputBytes() > 0 || lengths.outputBytes() == 0),
                    "input IOPS");
        });
    }

    static int place(int slot, int subslot) {
        return slot << 16 | subslot;
    }

    static void require(boolean right, String what) {
        if (!right) {
            throw new IllegalArgumentException("bad " + what);
        }
    }

    private void relation(ByteBuffer block) {
        require(block.getChar() == 1, "AR type");
        sessionKey = block.get(uuid).getShort();
        require((block.get(mac).get(object).getInt() & ~0x4000_0000) == 0x11, "AR properties");
        activityTimeout = block.getChar() * 100_000_000L;
        require(block.getChar() == 0x8892 && block.getChar() == block.remaining(), "station name");
        block.position(block.limit());
    }

    private void frames(ByteBuffer block) {
        int clocks = block.getChar(16) * block.getChar(18);
        int holdFactor = block.getChar(30);
        require(block.getChar(16) == 32 && Integer.bitCount(clocks) == 1, "cycle");
        require(holdFactor >= 3 && holdFactor * clocks <= 61_440, "hold time");
        require(block.position(40).getChar() == 1 && block.getInt() == 0, "API");
        Frames frames = new Frames(
                block.getInt(8),
                block.getChar(12),
                block.getChar(14),
                clocks,
                holdFactor,
                offsets(block),
                offsets(block));
        if (block.getChar(2) == 1) {
            inputs = frames;
        } else {
            outputs = frames;
        }
    }

    private static Map<Integer, Integer> offsets(ByteBuffer block) {
        Map<Integer, Integer> offsets = new HashMap<>();
        for (int count = block.getChar(); count > 0; count--) {
            offsets.put(block.getInt(), (int) block.getChar());
        }
        return offsets;
    }

    private void expected(ByteBuffer block) {
        require(block.getChar() == 1 && block.getInt() == 0, "API");
        int slot = block.getChar();
        modules.put(slot, block.getInt());
        for (int count = block.getInt() & 0xFFFF; count > 0; count--) {
            int subslot = block.getChar();
            int type = block.position(block.position() + 4).getChar();
            int[] lengths = new int[3];
            for (int descriptions = type == 3 ? 2 : 1; descriptions > 0; descriptions--) {
                lengths[block.getChar()] = block.getChar();
                require(block.getChar() == 0x0101, "length of IOxS");
            }
            submodules.put(place(slot, subslot), new IoLengths(lengths[2], lengths[1]));
        }
    }

    private void requireLayout(Frames frames, Frames opposite, ToIntFunction<IoLengths> length) {
        require(frames.iocs.keySet().equals(opposite.data.keySet()), "IOCS");
        List<Integer> used = new ArrayList<>(frames.iocs.values());
        frames.data.forEach(
                (place, offset) -> IntStream.rangeClosed(offset, offset + length.applyAsInt(submodules.get(place)))
                        .forEach(used::add));
        require(frames.length >= 40 && used.stream().allMatch(at -> at < frames.length), "data length");
        require(new HashSet<>(used).size() == used.size(), "offsets");
    }
}
