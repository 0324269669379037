// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A controller's newest image and its counters, for health checks and monitoring. All but {@code eepromWrites}
 * start at zero when the controller's first endpoint starts.
 *
 * @param image null until the controller has been taken over or found offline
 * @param diagnosis the station's last DP diagnosis, with its bits named
 * @param cycleTime the time between the last two cycles of the bus
 * @param timeouts requests that met silence
 * @param damagedTelegrams requests that met bytes, but no valid reply
 * @param reconnects how often the controller came back after a loss
 * @param droppedImages images with a change of state that a slow route lost
 * @param eepromWrites writes that were sent to be stored
 * @param name the label from the option {@code name}, or null
 */
public record ControllerStatus(
        String port,
        int address,
        String model,
        @Nullable ProcessImage image,
        @Nullable String diagnosis,
        Duration cycleTime,
        long exchanges,
        long retries,
        long timeouts,
        long damagedTelegrams,
        long reconnects,
        long droppedImages,
        long eepromWrites,
        @Nullable String name) {
    /** The status of a controller without a name. */
    public ControllerStatus(
            String port,
            int address,
            String model,
            @Nullable ProcessImage image,
            @Nullable String diagnosis,
            Duration cycleTime,
            long exchanges,
            long retries,
            long timeouts,
            long damagedTelegrams,
            long reconnects,
            long droppedImages,
            long eepromWrites) {
        this(
                port,
                address,
                model,
                image,
                diagnosis,
                cycleTime,
                exchanges,
                retries,
                timeouts,
                damagedTelegrams,
                reconnects,
                droppedImages,
                eepromWrites,
                null);
    }

    /** The counters by their names here. */
    public Map<String, Long> counters() {
        Map<String, Long> counters = new LinkedHashMap<>();
        counters.put("exchanges", exchanges);
        counters.put("retries", retries);
        counters.put("timeouts", timeouts);
        counters.put("damagedTelegrams", damagedTelegrams);
        counters.put("reconnects", reconnects);
        counters.put("droppedImages", droppedImages);
        counters.put("eepromWrites", eepromWrites);
        return counters;
    }

    public boolean online() {
        return image != null && image.quality() == Quality.GOOD;
    }
}
