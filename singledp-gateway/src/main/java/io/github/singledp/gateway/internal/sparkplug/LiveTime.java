// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import java.time.Instant;

/** The times of one device's live values from its birth on. They never go back, as a host would ignore such a value as stale. */
final class LiveTime {
    private Instant latest = Instant.MIN;

    Instant of(Instant measuredAt) {
        latest = measuredAt.isAfter(latest) ? measuredAt : latest;
        return latest;
    }

    boolean isAfter(Instant time) {
        return latest.isAfter(time);
    }
}
