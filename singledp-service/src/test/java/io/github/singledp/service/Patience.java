// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Limits that only end a hang. No host is meant to be slow enough to reach them. */
public final class Patience {
    public static final long SECONDS = 300;
    public static final Duration LIMIT = Duration.ofSeconds(SECONDS);

    private Patience() {}

    /** Awaitility would otherwise blame this test for what any thread of the tests beside it throws. */
    public static ConditionFactory await() {
        return Awaitility.await().dontCatchUncaughtExceptions().atMost(LIMIT);
    }
}
