package io.github.singledp.verification;

import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** For the tests in real time. */
final class Patience {
    private Patience() {}

    /** It only bounds a hang. By default Awaitility would fail it for an exception in any test's thread. */
    static ConditionFactory await() {
        return Awaitility.await().atMost(Duration.ofMinutes(3)).dontCatchUncaughtExceptions();
    }
}
