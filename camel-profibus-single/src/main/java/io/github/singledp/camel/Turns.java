// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets the exchanges of one producer continue their route in the order of their commands, one at a time.
 *
 * <p>A route may wait for a later command's result, which would never get its turn. So a turn also ends when the
 * route sends another command, and after {@link #LONGEST_TURN} at the latest.
 *
 * <p>Camel has nothing for this. It continues a route on whichever thread calls back, in any order, and its resequencer
 * is a step that each user would have to add. The turn is known by its thread and not by its exchange, because a
 * processor may send the further command in a new exchange, and because Camel stops an uncached producer from within
 * the callback, with no exchange at all. A route that waits for another thread's command shows in neither, and only
 * the time limit frees it.
 */
final class Turns {
    private static final Duration LONGEST_TURN = Duration.ofSeconds(2);

    /** The end of the turn that this thread is taking. */
    private static final ThreadLocal<@Nullable CompletableFuture<Void>> CURRENT = new ThreadLocal<>();

    private final AtomicInteger open = new AtomicInteger();
    private CompletableFuture<?> last = CompletableFuture.completedFuture(null);

    /** How many exchanges wait for their turn or are taking it. */
    int open() {
        return open.get();
    }

    /** Continues with the result once all earlier turns have ended. The returned future is the end of this turn. */
    @SuppressWarnings("FutureReturnValueIgnored")
    synchronized <T> CompletableFuture<?> add(CompletableFuture<T> result, Consumer<T> continuation, Executor workers) {
        CompletableFuture<Void> end = new CompletableFuture<>();
        open.incrementAndGet();
        result.thenAcceptBothAsync(last, (value, previous) -> take(end, () -> continuation.accept(value)), workers);
        last = end.thenRun(open::decrementAndGet);
        return last;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private static void take(CompletableFuture<Void> end, Runnable continuation) {
        end.completeOnTimeout(null, LONGEST_TURN.toMillis(), TimeUnit.MILLISECONDS);
        CURRENT.set(end);
        try {
            continuation.run();
        } finally {
            CURRENT.remove();
            end.complete(null);
        }
    }

    /** Whether the calling thread is continuing a route after a command. */
    static boolean isTakingOne() {
        return CURRENT.get() != null;
    }

    /** Ends the turn of the calling thread, if it is taking one. */
    static void giveWay() {
        CompletableFuture<Void> end = CURRENT.get();
        if (end != null) {
            end.complete(null);
        }
    }
}
