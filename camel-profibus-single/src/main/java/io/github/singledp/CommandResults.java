// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** The results of a batch, one for each command: an immutable list that Camel can convert to JSON. */
public final class CommandResults extends AbstractList<CommandResult> implements RandomAccess {
    private final List<CommandResult> results;

    public CommandResults(List<CommandResult> results) {
        this.results = List.copyOf(results);
    }

    @Override
    public CommandResult get(int index) {
        return results.get(index);
    }

    @Override
    public int size() {
        return results.size();
    }
}
