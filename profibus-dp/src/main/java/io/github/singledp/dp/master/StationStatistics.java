// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.telegram.Diagnosis;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What has happened at one station. Any thread may read it. */
public final class StationStatistics {
    final AtomicLong exchanges = new AtomicLong();
    final AtomicLong retries = new AtomicLong();
    final AtomicLong timeouts = new AtomicLong();
    final AtomicLong damaged = new AtomicLong();
    volatile @Nullable Diagnosis diagnosis;

    public long exchanges() {
        return exchanges.get();
    }

    public long retries() {
        return retries.get();
    }

    /** Requests that met silence. */
    public long timeouts() {
        return timeouts.get();
    }

    /** Requests that met bytes, but no valid reply. */
    public long damaged() {
        return damaged.get();
    }

    /** The last diagnosis. The master fetches one at start-up and whenever the slave announces news. */
    public @Nullable Diagnosis diagnosis() {
        return diagnosis;
    }
}
