// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import io.github.singledp.dp.master.StationObserver;
import io.github.singledp.internal.control.Controller;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.image.StateLog;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The fieldbus on a port, to which controllers attach. Creating one does no I/O. One thread, the bus thread, calls
 * {@link #step} in a loop and then {@link #close}; all controller code runs within those calls.
 */
public interface Fieldbus extends AutoCloseable {
    /** One controller on the fieldbus. Any thread may call these methods. */
    interface Attachment {
        Controller controller();

        /** The controller's side toward the fieldbus. */
        StationObserver observer();

        Statistics statistics();

        /** Stops serving the controller. The future completes after its last telegram. */
        CompletableFuture<Void> detach();
    }

    /** See {@link io.github.singledp.ControllerStatus} for the meanings. */
    record Statistics(
            @Nullable String diagnosis,
            Duration cycleTime,
            long exchanges,
            long retries,
            long timeouts,
            long damaged) {}

    /** Starts to serve a controller, or throws and changes nothing. Any thread may call it, also before any step. */
    Attachment attach(Wiring wiring, Knowledge knowledge, StateLog log) throws IOException;

    /** Does one small piece of work, or waits some milliseconds for one. It recovers from exceptions by itself. */
    void step();

    @Override
    void close();
}
