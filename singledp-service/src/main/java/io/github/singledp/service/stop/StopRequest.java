// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.stop;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Asks a command to end. Unlike an interrupt it lasts, so no library can swallow it, and it cuts no clean-up short. */
public final class StopRequest {
    private final CompletableFuture<Boolean> requested = new CompletableFuture<>();

    /** Returns whether this was the first request. */
    public boolean request() {
        return requested.complete(true);
    }

    public boolean isRequested() {
        return requested.isDone();
    }

    public void throwIfRequested() throws StoppedException {
        if (isRequested()) {
            throw new StoppedException();
        }
    }

    public void pause(Duration time) throws StoppedException {
        await(new CompletableFuture<Boolean>().completeOnTimeout(true, time.toNanos(), TimeUnit.NANOSECONDS));
    }

    /** Returns as {@link Background#result} does. A stop ends only the wait, and wins if the work has ended too. */
    public <T> T await(CompletableFuture<T> work) throws StoppedException {
        CompletableFuture.anyOf(requested, work).exceptionally(failure -> true).join();
        throwIfRequested();
        return Background.result(work);
    }
}
