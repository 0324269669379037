// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.events;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ControllerEvent;
import io.github.singledp.Zone;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Tells the beginnings and ends of one controller's alarms from its images. */
final class AlarmHistory {
    private static final class OfZone {
        /** With the time of its beginning, if that was seen and no gap has come since. */
        final Map<String, OptionalLong> active = new LinkedHashMap<>();

        boolean isWatched;
    }

    private final Events events;
    private final Map<Integer, OfZone> zones = new HashMap<>();

    AlarmHistory(Events events) {
        this.events = events;
    }

    void gap() {
        zones.values().forEach(zone -> zone.isWatched = false);
    }

    void follow(Zone zone, Instant time, long nanos, List<ControllerEvent> into) {
        OfZone known = zones.computeIfAbsent(zone.zone(), number -> new OfZone());
        List<String> alarms = ZoneField.alarmsOf(zone);
        if (alarms != null) {
            for (String alarm : List.copyOf(known.active.keySet())) {
                if (!alarms.contains(alarm)) {
                    OptionalLong began = requireNonNull(known.active.remove(alarm));
                    into.add(events.alarmEnded(
                            time,
                            zone.zone(),
                            alarm,
                            known.isWatched && began.isPresent()
                                    ? BigDecimal.valueOf((nanos - began.getAsLong()) / 1_000_000, 3)
                                    : null));
                }
            }
            for (String alarm : alarms) {
                if (!known.isWatched || !known.active.containsKey(alarm)) {
                    known.active.put(alarm, known.isWatched ? OptionalLong.of(nanos) : OptionalLong.empty());
                    into.add(events.alarm(time, zone.zone(), alarm, !known.isWatched));
                }
            }
        }
        known.isWatched = alarms != null;
    }
}
