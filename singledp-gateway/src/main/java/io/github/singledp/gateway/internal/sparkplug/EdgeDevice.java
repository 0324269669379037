// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Commands;
import io.github.singledp.gateway.internal.outbox.Entry;
import org.jspecify.annotations.Nullable;

/** One controller of the edge node. Its entries in the outbox have its id as their target, and results a suffix. */
final class EdgeDevice {
    static final String RESULT = "/result";

    final String id;
    final Tags tags;

    /** Null if it is only watched. */
    final @Nullable Commands commands;

    volatile boolean makesWay;

    /** Guarded by the outbox, so that births and the entries after them fit together. */
    @Nullable
    ProcessImage newest;

    long newestId;

    /** Guarded likewise. */
    @Nullable
    String lastResult;

    EdgeDevice(String id, Tags tags, @Nullable Commands commands) {
        this.id = id;
        this.tags = tags;
        this.commands = commands;
    }

    static String idIn(Entry entry) {
        return entry.target().split("/", 2)[0];
    }
}
