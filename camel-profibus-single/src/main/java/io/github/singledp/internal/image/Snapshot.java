// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a controller at one moment.
 *
 * @param polled the values that consumers poll; one that the controller refused is there, but empty
 * @param offlineReason null while the controller is online
 */
public record Snapshot(
        List<ZoneState> zones,
        Map<ZoneParameter, Optional<BigDecimal>> polled,
        @Nullable String offlineReason) {
    static Snapshot offline(String reason) {
        return new Snapshot(List.of(), Map.of(), reason);
    }

    /** Whether quality, state, alarms and setpoints are the same. */
    boolean hasStatusOf(Snapshot other) {
        return Objects.equals(offlineReason, other.offlineReason)
                && IntStream.range(0, zones.size())
                        .allMatch(i ->
                                zones.get(i).status().equals(other.zones.get(i).status()));
    }

    /** Whether a measured or polled value has moved since an earlier snapshot with the same status. */
    boolean movedFrom(Snapshot earlier, BigDecimal deadband, List<Parameter> parameters) {
        for (int i = 0; i < zones.size(); i++) {
            for (Measurement measurement : Measurement.values()) {
                if (differ(
                        zones.get(i).measured().get(measurement),
                        earlier.zones.get(i).measured().get(measurement),
                        deadband)) {
                    return true;
                }
            }
            for (Parameter parameter : parameters) {
                // A setting does not jitter, so every change of it counts.
                BigDecimal band = parameter.writable() ? BigDecimal.ZERO : deadband;
                if (differ(polledValue(i + 1, parameter), earlier.polledValue(i + 1, parameter), band)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean differ(@Nullable BigDecimal now, @Nullable BigDecimal before, BigDecimal band) {
        return (now == null || before == null)
                ? (now == null) != (before == null)
                : now.subtract(before).abs().compareTo(band) > 0;
    }

    boolean hasPolled(List<Parameter> parameters) {
        return IntStream.rangeClosed(1, zones.size())
                .allMatch(zone -> parameters.stream()
                        .allMatch(parameter -> polled.containsKey(new ZoneParameter(zone, parameter))));
    }

    private @Nullable BigDecimal polledValue(int zone, Parameter parameter) {
        return polled.getOrDefault(new ZoneParameter(zone, parameter), Optional.empty())
                .orElse(null);
    }

    ProcessImage toImage(int address, String model, Instant time, List<Parameter> parameters) {
        if (offlineReason != null) {
            return ProcessImage.offline(address, model, time, offlineReason);
        }
        List<Zone> decoded = new ArrayList<>(zones.size());
        for (int zone = 1; zone <= zones.size(); zone++) {
            Map<String, BigDecimal> values = new LinkedHashMap<>();
            for (Parameter parameter : parameters) {
                BigDecimal value = polledValue(zone, parameter);
                if (value != null) {
                    values.put(parameter.name(), value);
                }
            }
            decoded.add(zones.get(zone - 1).toZone(zone, parameters.isEmpty() ? null : values));
        }
        return ProcessImage.good(address, model, time, decoded);
    }
}
