// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Futures whose failures are {@link Refusal}s. */
public final class Futures {
    private static final Logger LOG = LoggerFactory.getLogger(Futures.class);

    private Futures() {}

    /** Turns what the start throws into a failed future. */
    static CompletableFuture<?> attempt(Supplier<CompletableFuture<?>> start) {
        try {
            return start.get();
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    /** The end of a chain. A future would swallow what these callbacks throw, so it is logged here. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static <T> void whenDone(CompletableFuture<T> future, Consumer<T> onValue, Consumer<Refusal> onRefusal) {
        future.handle((value, failure) -> {
                    if (failure == null) {
                        onValue.accept(value);
                    } else {
                        onRefusal.accept(Refusal.behind(failure));
                    }
                    return true;
                })
                .exceptionally(bug -> {
                    LOG.error("Internal error; please report it", bug);
                    return false;
                });
    }

    /** Lets the handler replace a refusal by another, or by itself. */
    public static <T> CompletableFuture<T> onRefusal(CompletableFuture<T> future, UnaryOperator<Refusal> handler) {
        return future.exceptionally(failure -> {
            throw handler.apply(Refusal.behind(failure));
        });
    }

    /** Runs the step for each item, one after the other, until one fails. */
    public static <T> CompletableFuture<?> inTurn(List<T> items, Function<T, CompletableFuture<?>> step) {
        CompletableFuture<?> done = CompletableFuture.completedFuture(true);
        for (T item : items) {
            done = done.thenCompose(previous -> step.apply(item));
        }
        return done;
    }
}
