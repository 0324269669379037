// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.recipe;

import io.github.singledp.service.stop.Background;
import io.github.singledp.service.stop.StoppedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Each controller has a parameter channel of its own, so work on several takes no longer than that on the slowest. */
final class SideBySide {
    private static final int MOST_THREADS = 64;

    interface Work<T, R> {
        R on(T item) throws StoppedException;
    }

    private SideBySide() {}

    /** Returns or throws only when all the work has ended. */
    static <T, R> List<R> map(List<T> items, Work<T, R> work) throws StoppedException {
        ExecutorService threads = Executors.newFixedThreadPool(MOST_THREADS);
        try {
            List<CompletableFuture<Optional<R>>> results = items.stream()
                    .map(item -> CompletableFuture.supplyAsync(() -> unlessStopped(item, work), threads))
                    .toList();
            CompletableFuture.allOf(results.toArray(CompletableFuture[]::new))
                    .exceptionally(failure -> null)
                    .join();
            List<R> all = new ArrayList<>();
            for (CompletableFuture<Optional<R>> result : results) {
                all.add(Background.result(result).orElseThrow(StoppedException::new));
            }
            return all;
        } finally {
            threads.shutdown();
        }
    }

    private static <T, R> Optional<R> unlessStopped(T item, Work<T, R> work) {
        try {
            return Optional.of(work.on(item));
        } catch (StoppedException e) {
            return Optional.empty();
        }
    }
}
