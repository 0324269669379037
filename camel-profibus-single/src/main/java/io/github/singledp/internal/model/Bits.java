// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The meanings of the bits of a byte or word, in the order of the bits. */
public final class Bits<T> {
    private final Map<Integer, T> meanings;

    public Bits(Map<Integer, T> meanings) {
        this.meanings = new TreeMap<>(meanings);
    }

    /** The same bits, and more. */
    public Bits<T> and(Map<Integer, T> more) {
        Map<Integer, T> all = new HashMap<>(meanings);
        all.putAll(more);
        return new Bits<>(all);
    }

    public Set<T> meanings() {
        return Set.copyOf(meanings.values());
    }

    /** Adds the meanings of the set bits to the collection, and returns it. */
    public <C extends Collection<T>> C decode(int bits, C into) {
        meanings.forEach((position, meaning) -> {
            if ((bits & (1 << position)) != 0) {
                into.add(meaning);
            }
        });
        return into;
    }

    public int encode(Collection<T> active) {
        int bits = 0;
        for (Map.Entry<Integer, T> bit : meanings.entrySet()) {
            bits |= active.contains(bit.getValue()) ? 1 << bit.getKey() : 0;
        }
        return bits;
    }

    /** The set bits that have no meaning. */
    public int undefined(int bits) {
        return bits & ~encode(meanings.values());
    }
}
