// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The usual ways to spell a module's lengths in Chk_Cfg. Many slaves take only their own, byte for byte. */
final class Spellings {
    private static final int INPUT = 0x10;
    private static final int OUTPUT = 0x20;
    private static final int WORDS = 0x40;
    private static final int CONSISTENT = 0x80;
    private static final int MOST_PER_IDENTIFIER = 16;
    private static final int SPECIAL_BOTH_WAYS = 0xC0;
    private static final int MOST_PER_SPECIAL = 64;

    private Spellings() {}

    /**
     * The likeliest first.
     *
     * @param known spellings of other modules that the station has shown or taken, which may be parts of this one
     */
    static List<Bytes> of(IoLengths lengths, Map<IoLengths, Bytes> known) {
        Set<Bytes> joined = new LinkedHashSet<>();
        Set<Bytes> halfKnown = new LinkedHashSet<>();
        known.forEach((tail, tailBytes) -> {
            IoLengths head =
                    new IoLengths(lengths.outputBytes() - tail.outputBytes(), lengths.inputBytes() - tail.inputBytes());
            // The larger part comes first, as a process image does before a parameter channel.
            if (head.outputBytes() > 0 && head.inputBytes() > tail.inputBytes()) {
                Optional.ofNullable(known.get(head)).ifPresent(headBytes -> joined.add(headBytes.concat(tailBytes)));
                whole(head).forEach(headBytes -> halfKnown.add(headBytes.concat(tailBytes)));
            }
        });
        Set<Bytes> all = new LinkedHashSet<>();
        Optional.ofNullable(known.get(lengths)).ifPresent(all::add);
        all.addAll(joined);
        all.add(lengths.identifiers());
        all.addAll(halfKnown);
        all.addAll(whole(lengths));
        return List.copyOf(all);
    }

    private static Set<Bytes> whole(IoLengths lengths) {
        int outputs = lengths.outputBytes();
        int inputs = lengths.inputBytes();
        Set<Bytes> all = new LinkedHashSet<>();
        for (int format : List.of(CONSISTENT, 0, CONSISTENT | WORDS, WORDS)) {
            if (outputs == inputs) {
                all.add(compact(OUTPUT | INPUT, format, outputs));
            }
            all.add(compact(OUTPUT, format, outputs).concat(compact(INPUT, format, inputs)));
            all.add(compact(INPUT, format, inputs).concat(compact(OUTPUT, format, outputs)));
        }
        if (Math.min(outputs, inputs) > 0 && Math.max(outputs, inputs) <= MOST_PER_SPECIAL) {
            all.add(Bytes.of(SPECIAL_BOTH_WAYS, CONSISTENT | (outputs - 1), CONSISTENT | (inputs - 1)));
            all.add(Bytes.of(SPECIAL_BOTH_WAYS, outputs - 1, inputs - 1));
        }
        return all;
    }

    /** An odd length cannot be counted in words. */
    private static Bytes compact(int direction, int format, int bytes) {
        boolean words = (format & WORDS) != 0 && bytes % 2 == 0;
        int flags = direction | (words ? format : format & ~WORDS);
        return Bytes.of(
                IntStream.iterate(words ? bytes / 2 : bytes, left -> left > 0, left -> left - MOST_PER_IDENTIFIER)
                        .map(left -> flags | (Math.min(left, MOST_PER_IDENTIFIER) - 1))
                        .toArray());
    }
}
