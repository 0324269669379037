// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import java.time.Duration;

/**
 * How a simulated adapter and cable misbehave.
 *
 * @param echo whether the adapter returns what it sends
 * @param latency how late the adapter delivers
 * @param pieceBytes the most bytes that it delivers at once, a millisecond apart
 * @param loss the chance that a request or its reply vanishes
 * @param damage the chance that a reply has a wrong or missing byte
 * @param stall the chance that the adapter holds a reply back for up to 150 ms
 */
public record LineFaults(boolean echo, Duration latency, int pieceBytes, double loss, double damage, double stall) {
    public static final LineFaults NONE = new LineFaults(false, Duration.ZERO, Integer.MAX_VALUE, 0, 0, 0);
}
