// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.outbox.Outbox;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.util.ArrayDeque;
import java.util.Deque;

/** Keeps a flood of commands from filling the outbox with results, be they only {@code busy}. */
public final class Results {
    private record Waiting(long id, int bytes) {}

    private final Outbox outbox;
    private final QuietLog log;
    private final long mostBytes;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private long bytes;

    public Results(Outbox outbox, QuietLog log, long mostBytes) {
        this.outbox = outbox;
        this.log = log;
        this.mostBytes = mostBytes;
    }

    public void add(String target, String result) {
        synchronized (outbox) {
            waiting.add(new Waiting(outbox.add(target, result, Kind.EVENT), result.length()));
            bytes += result.length();
        }
    }

    /** No result up to this entry of the outbox waits for its turn any more. */
    public void passed(long id) {
        synchronized (outbox) {
            while (!waiting.isEmpty() && waiting.getFirst().id() <= id) {
                bytes -= waiting.removeFirst().bytes();
            }
        }
    }

    public boolean haveRoom() {
        synchronized (outbox) {
            return bytes < mostBytes;
        }
    }

    /** A command does not run, because its result could not follow. */
    public void drop(String topic) {
        outbox.countLoss(Kind.EVENT);
        log.warn("commands are dropped without a result, first on " + topic
                + ", as they come faster than the broker takes our messages; none of them runs. Send more slowly");
    }
}
