// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A device that an {@link IoController} keeps connected. Any thread may use it. */
public sealed interface Connection permits Station {
    /** The agreed cycle, or zero while there is no connection. */
    Duration cycleTime();

    /** What the device reports while it has a problem, otherwise null. */
    @Nullable
    String diagnosis();

    /** Cycles that brought valid inputs. */
    long exchanges();

    /** Calls and alarm acknowledgements that had to be repeated. */
    long retries();

    /** Searches and calls that met silence, and hold times that expired. */
    long timeouts();

    /** Frames and packets from the device that could not be read. */
    long damaged();

    /** Ends the connection for good. The future completes after its last frame. */
    CompletableFuture<Void> release();
}
