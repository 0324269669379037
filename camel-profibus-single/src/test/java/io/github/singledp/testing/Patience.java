package io.github.singledp.testing;

import java.time.Duration;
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
}
