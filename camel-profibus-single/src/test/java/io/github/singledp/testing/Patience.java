// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.testing;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import java.time.Duration;
import org.apache.camel.CamelContext;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** What lets a test in real time pass on a slow host. */
public final class Patience {
    /** Only bounds a hang. */
    public static final Duration LIMIT = Duration.ofMinutes(3);

    private Patience() {}

    /** By default Awaitility would fail it for an exception in any thread, also in another test's. */
    public static ConditionFactory await() {
        return Awaitility.await().atMost(LIMIT).dontCatchUncaughtExceptions();
    }

    /** A pause of twice replyTimeout takes a station offline, and a stop waits twice commandTimeout for a command. */
    public static CamelContext tolerateStalls(CamelContext camel) {
        SingleDpConfiguration defaults =
                camel.getComponent("singledp", SingleDpComponent.class).getConfiguration();
        defaults.setReplyTimeout(Duration.ofSeconds(30));
        defaults.setCommandTimeout(Duration.ofSeconds(30));
        return camel;
    }
}
