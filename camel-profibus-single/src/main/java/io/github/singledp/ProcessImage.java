// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import com.fasterxml.jackson.annotation.JsonGetter;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one controller, in the same shape for every model.
 *
 * @param time when the controller last sent these values, or when it was found offline
 * @param reason why the controller is offline, in plain words
 * @param zones empty while offline
 * @param name the label from the option {@code name}, or null
 */
@JsonPropertyOrder({"address", "model", "name", "time", "quality", "reason", "zones"})
@JsonInclude(JsonInclude.Include.NON_NULL)
@JsonIgnoreProperties(ignoreUnknown = true)
public record ProcessImage(
        int address,
        String model,

        @JsonDeserialize(using = IsoTime.Parser.class) Instant time,

        Quality quality,
        @Nullable String reason,
        List<Zone> zones,
        @Nullable String name) {
    public ProcessImage {
        zones = List.copyOf(zones);
    }

    /** An image without a name. */
    public ProcessImage(
            int address, String model, Instant time, Quality quality, @Nullable String reason, List<Zone> zones) {
        this(address, model, time, quality, reason, zones, null);
    }

    public static ProcessImage good(int address, String model, Instant time, List<Zone> zones) {
        return new ProcessImage(address, model, time, Quality.GOOD, null, zones);
    }

    public static ProcessImage offline(int address, String model, Instant time, String reason) {
        return new ProcessImage(address, model, time, Quality.OFFLINE, reason, List.of());
    }

    public ProcessImage withName(@Nullable String name) {
        return new ProcessImage(address, model, time, quality, reason, zones, name);
    }

    /** Not a serializer, since Jackson 3 would overlook one of Jackson 2. */
    @JsonGetter("time")
    String timeAsText() {
        return IsoTime.format(time);
    }

    /** The zone with this number, counted from 1. */
    public Zone zone(int number) {
        return zones.get(number - 1);
    }
}
