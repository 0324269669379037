// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.wire;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where everything stands in the cyclic frames of one direction. Each submodule's data is followed by its provider
 * status (IOPS). Each submodule whose data goes the other way has a consumer status (IOCS).
 */
public record FrameLayout(List<Position> data, List<Position> consumerStatus, int dataLength) {
    public static final int LONGEST = 1440;

    private static final int SHORTEST = 40;
    private static final int GOOD = 0x80;

    /** {@code length} bytes of data, and then a status byte. */
    public record Position(ExpectedSubmodule submodule, int offset, int length) {
        private int status() {
            return offset + length;
        }
    }

    public static FrameLayout ofInputs(List<ExpectedSubmodule> submodules) {
        return of(submodules, ExpectedSubmodule::hasInputs, IoLengths::inputBytes, ExpectedSubmodule::hasOutputs);
    }

    public static FrameLayout ofOutputs(List<ExpectedSubmodule> submodules) {
        return of(submodules, ExpectedSubmodule::hasOutputs, IoLengths::outputBytes, ExpectedSubmodule::hasInputs);
    }

    private static FrameLayout of(
            List<ExpectedSubmodule> submodules,
            Predicate<ExpectedSubmodule> provided,
            ToIntFunction<IoLengths> length,
            Predicate<ExpectedSubmodule> consumed) {
        List<Position> data = new ArrayList<>();
        List<Position> consumerStatus = new ArrayList<>();
        int offset = 0;
        for (ExpectedSubmodule submodule : submodules) {
            if (provided.test(submodule)) {
                int bytes = length.applyAsInt(submodule.lengths());
                data.add(new Position(submodule, offset, bytes));
                offset += bytes + 1;
            }
            if (consumed.test(submodule)) {
                consumerStatus.add(new Position(submodule, offset++, 0));
            }
        }
        return new FrameLayout(List.copyOf(data), List.copyOf(consumerStatus), Math.max(SHORTEST, offset));
    }

    /** A frame's data, with the values spread over the submodules of these slots. All else is zeros that are marked bad. */
    public Bytes fill(@Nullable Bytes values, Set<Integer> slots) {
        byte[] frame = new byte[dataLength];
        consumerStatus.forEach(position -> frame[position.status()] = (byte) GOOD);
        if (values != null) {
            int taken = 0;
            for (Position position : within(data, slots)) {
                values.slice(taken, taken + position.length).copyTo(frame, position.offset);
                frame[position.status()] = (byte) GOOD;
                taken += position.length;
            }
        }
        return Bytes.copyOf(frame);
    }

    /** The data of these slots' submodules, in order. */
    public Bytes values(Bytes frame, Set<Integer> slots) {
        Bytes values = Bytes.EMPTY;
        for (Position position : within(data, slots)) {
            values = values.concat(frame.slice(position.offset, position.status()));
        }
        return values;
    }

    /** Whether the sender vouches for all the data of the slots. */
    public boolean isProvided(Bytes frame, Set<Integer> slots) {
        return isGood(within(data, slots), frame);
    }

    /** Whether the sender takes the data that it gets for the slots. */
    public boolean isConsumed(Bytes frame, Set<Integer> slots) {
        return isGood(within(consumerStatus, slots), frame);
    }

    private static boolean isGood(List<Position> positions, Bytes frame) {
        return positions.stream().allMatch(position -> (frame.unsigned(position.status()) & GOOD) != 0);
    }

    private static List<Position> within(List<Position> positions, Set<Integer> slots) {
        return positions.stream()
                .filter(position -> slots.contains(position.submodule.slot()))
                .toList();
    }
}
