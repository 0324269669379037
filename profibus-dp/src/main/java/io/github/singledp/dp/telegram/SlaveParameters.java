// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.telegram;

import io.github.singledp.dp.Bytes;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The content of Set_Prm.
 *
 * @param watchdog the silence after which the slave leaves data exchange, in steps of 10 ms; zero for never
 * @param minTsdr the bit times that the slave waits before it replies
 */
public record SlaveParameters(Claim claim, Duration watchdog, int minTsdr, int identNumber, Bytes userData) {
    private static final int MOST_FACTOR = 255;
    private static final int STEP_MILLIS = 10;
    public static final Duration LONGEST_WATCHDOG = Duration.ofMillis((long) MOST_FACTOR * MOST_FACTOR * STEP_MILLIS);

    private static final int STANDARD_BYTES = 7;
    private static final int LOCK = 0x80;
    private static final int UNLOCK = 0x40;
    private static final int WATCHDOG_ON = 0x08;

    /** What becomes of the station's ownership. */
    public enum Claim {
        LOCK,
        UNLOCK,
        KEEP
    }

    public SlaveParameters {
        if (watchdog.isNegative() || watchdog.compareTo(LONGEST_WATCHDOG) > 0) {
            throw new IllegalArgumentException("the watchdog must be between 0 and 650 s");
        }
    }

    /** Null if the data is too short. */
    public static @Nullable SlaveParameters decode(Bytes data) {
        if (data.length() < STANDARD_BYTES) {
            return null;
        }
        int status = data.unsigned(0);
        Claim claim = (status & UNLOCK) != 0 ? Claim.UNLOCK : (status & LOCK) != 0 ? Claim.LOCK : Claim.KEEP;
        long steps = (status & WATCHDOG_ON) == 0 ? 0 : (long) data.unsigned(1) * data.unsigned(2);
        return new SlaveParameters(
                claim,
                Duration.ofMillis(steps * STEP_MILLIS),
                data.unsigned(3),
                data.unsigned16(4),
                data.slice(STANDARD_BYTES, data.length()));
    }

    /** The watchdog is rounded up to a product of two factors. */
    public Bytes encode() {
        int steps = Math.max(1, ceilDiv((int) watchdog.toMillis(), STEP_MILLIS));
        int coarse = ceilDiv(steps, MOST_FACTOR);
        int status = (claim == Claim.LOCK ? LOCK : 0)
                | (claim == Claim.UNLOCK ? UNLOCK : 0)
                | (watchdog.isZero() ? 0 : WATCHDOG_ON);
        int noGroup = 0;
        return Bytes.of(status, ceilDiv(steps, coarse), coarse, minTsdr, identNumber >> 8, identNumber, noGroup)
                .concat(userData);
    }

    private static int ceilDiv(int dividend, int divisor) {
        return (dividend + divisor - 1) / divisor;
    }
}
