// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.stop;

import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Work that may block. It gets a thread of its own, so that the command's thread can heed a {@link StopRequest}. */
public final class Background {
    private Background() {}

    public static <T> CompletableFuture<T> start(String name, Callable<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        new Thread(
                        () -> {
                            try {
                                result.complete(work.call());
                            } catch (Exception | Error e) {
                                result.completeExceptionally(e);
                            }
                        },
                        "singledp-" + name)
                .start();
        return result;
    }

    /** Waits for the work, and throws what that threw. Only a checked exception is wrapped. */
    public static <T> T result(CompletableFuture<T> work) {
        try {
            return work.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException unchecked ? unchecked : e;
        }
    }
}
