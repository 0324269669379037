// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.telegram.SlaveParameters;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The timing of one bus.
 *
 * @param replyTimeout how long a reply may take beyond the time that request and reply need on the wire
 * @param watchdog the slaves' watchdog; null to derive it from the size of the bus, zero to turn it off
 * @param cycleTime the least time from one cycle's start to the next
 * @param listenTime how long the line must be silent before the first telegram
 * @param minTsdr the bit times that slaves wait before they reply
 */
public record BusSettings(
        BaudRate baudRate,
        int masterAddress,
        Duration replyTimeout,
        int retries,
        @Nullable Duration watchdog,
        Duration cycleTime,
        Duration listenTime,
        int minTsdr) {
    public static final int HIGHEST_ADDRESS = 125;

    public BusSettings {
        require(
                masterAddress >= 0 && masterAddress <= HIGHEST_ADDRESS,
                "masterAddress=" + masterAddress + " must be from 0 to 125");
        require(replyTimeout.toMillis() >= 1, "replyTimeout must be at least 1 ms");
        require(retries >= 0 && retries <= 15, "retries=" + retries + " must be from 0 to 15");
        require(!cycleTime.isNegative() && !listenTime.isNegative(), "cycleTime and listenTime must not be negative");
        require(cycleTime.toSeconds() < 300, "cycleTime must be under 300 s, half the longest watchdog");
        require(minTsdr >= 11 && minTsdr <= 255, "minTsdr=" + minTsdr + " must be from 11 to 255");
        if (watchdog != null && !watchdog.isZero()) {
            require(watchdog.compareTo(SlaveParameters.LONGEST_WATCHDOG) <= 0, "watchdog must be at most 650 s");
            require(
                    watchdog.compareTo(cycleTime.plus(replyTimeout)) > 0,
                    "watchdog=%sms would expire within cycleTime=%sms plus replyTimeout=%sms; raise the watchdog"
                            .formatted(watchdog.toMillis(), cycleTime.toMillis(), replyTimeout.toMillis()));
        }
    }

    /** Settings that hold on a USB adapter with 16 ms latency. */
    public static BusSettings of(BaudRate baudRate) {
        return new BusSettings(
                baudRate, 1, Duration.ofMillis(50), 3, null, Duration.ofMillis(20), Duration.ofMillis(300), 11);
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }
}
