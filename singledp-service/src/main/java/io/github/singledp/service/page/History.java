// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The last ten minutes of each zone's trend. A zone takes 4.8 kB, so 124 controllers of 16 zones take 10 MB. */
final class History {
    static final Duration STEP = Duration.ofSeconds(1);
    static final int SAMPLES = 600;

    /** Oldest first. Ages rather than times, as the browser's clock may differ from ours. */
    record Trends(List<Long> agesMillis, List<ZoneTrend> zones) {}

    /** Null where the controller sent no value, and for the setpoint while the zone follows its second one. */
    record ZoneTrend(List<@Nullable Float> temperature, List<@Nullable Float> setpoint) {}

    private Map<String, Ring> rings = Map.of();

    static String keyOf(ControllerStatus status) {
        return status.port() + " " + status.address() + " " + status.model();
    }

    /** Adds one sample of each controller, and forgets those that have gone. */
    synchronized void record(List<ControllerStatus> controllers, long nowNanos) {
        Map<String, Ring> kept = new HashMap<>();
        for (ControllerStatus status : controllers) {
            Ring known = rings.get(keyOf(status));
            Ring ring = known != null ? known : new Ring();
            ProcessImage image = status.image();
            ring.add(image == null ? List.of() : image.zones(), nowNanos);
            kept.put(keyOf(status), ring);
        }
        rings = kept;
    }

    synchronized Trends of(String key, long nowNanos) {
        Ring ring = rings.get(key);
        return ring == null ? new Trends(List.of(), List.of()) : ring.trends(nowNanos);
    }

    private static final class Ring {
        private final long[] times = new long[SAMPLES];
        private final List<float[]> temperatures = new ArrayList<>();
        private final List<float[]> setpoints = new ArrayList<>();
        private int next;
        private int size;

        void add(List<Zone> zones, long nowNanos) {
            while (!zones.isEmpty() && temperatures.size() > zones.size()) {
                temperatures.remove(temperatures.size() - 1);
                setpoints.remove(setpoints.size() - 1);
            }
            while (temperatures.size() < zones.size()) {
                temperatures.add(gaps());
                setpoints.add(gaps());
            }
            for (int i = 0; i < temperatures.size(); i++) {
                Zone zone = i < zones.size() ? zones.get(i) : null;
                temperatures.get(i)[next] = orGap(zone == null ? null : zone.temperature());
                setpoints.get(i)[next] =
                        orGap(zone == null || Boolean.TRUE.equals(zone.secondSetpoint()) ? null : zone.setpoint());
            }
            times[next] = nowNanos;
            next = (next + 1) % SAMPLES;
            size = Math.min(size + 1, SAMPLES);
        }

        Trends trends(long nowNanos) {
            return new Trends(
                    slots().mapToObj(slot -> (nowNanos - times[slot]) / 1_000_000)
                            .toList(),
                    IntStream.range(0, temperatures.size())
                            .mapToObj(i -> new ZoneTrend(series(temperatures.get(i)), series(setpoints.get(i))))
                            .toList());
        }

        private IntStream slots() {
            return IntStream.range(next - size, next).map(slot -> Math.floorMod(slot, SAMPLES));
        }

        private List<@Nullable Float> series(float[] values) {
            List<@Nullable Float> series = new ArrayList<>();
            slots().forEach(slot -> series.add(Float.isNaN(values[slot]) ? null : values[slot]));
            return series;
        }

        private static float[] gaps() {
            float[] values = new float[SAMPLES];
            Arrays.fill(values, Float.NaN);
            return values;
        }

        private static float orGap(@Nullable BigDecimal value) {
            return value == null ? Float.NaN : value.floatValue();
        }
    }
}
