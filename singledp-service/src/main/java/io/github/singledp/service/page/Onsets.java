// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerStatus;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Since when each controller has been offline, and each of its alarms active. */
public final class Onsets {
    /** {@code found} if it may be older, as it was there when the controller came online. */
    record Onset(long millis, boolean found) {}

    private final Map<String, Map<String, Onset>> byController = new ConcurrentHashMap<>();

    public void follow(String port, ControllerEvent event) {
        String controller = port + " " + event.address();
        long millis = event.time().toEpochMilli();
        String alarm = event.zone() + " " + event.alarm();
        Map<String, Onset> onsets = byController.computeIfAbsent(controller, first -> new ConcurrentHashMap<>());
        switch (event.event()) {
            case STOPPED, ONLINE -> byController.remove(controller);
            case OFFLINE -> onsets.put("offline", new Onset(millis, false));
            case ALARM -> onsets.put(alarm, new Onset(millis, event.found() != null));
            case ALARM_ENDED -> onsets.remove(alarm);
            default -> {}
        }
    }

    /** The keys are {@code offline}, and a zone's number with an alarm's name. */
    Map<String, Onset> of(ControllerStatus status) {
        return Map.copyOf(byController.getOrDefault(status.port() + " " + status.address(), Map.of()));
    }
}
