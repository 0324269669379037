// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.journal;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ControllerEvent;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Alarms and events in plain words, for the page, the log and the command line. */
public final class Words {
    public static final Map<String, String> ALARMS = Map.ofEntries(
            Map.entry("alarm1", "alarm 1"),
            Map.entry("alarm2", "alarm 2"),
            Map.entry("alarm1Low", "alarm 1 (lower threshold)"),
            Map.entry("alarm2Low", "alarm 2 (lower threshold)"),
            Map.entry("sensorBreak", "sensor break"),
            Map.entry("systemError", "system error"),
            Map.entry("autotuneError", "tuning error"),
            Map.entry("collective", "collective alarm"),
            Map.entry("pump", "pump alarm"),
            Map.entry("level", "fill level alarm"),
            Map.entry("flow", "flow alarm"),
            Map.entry("filmTemperature", "film temperature alarm"),
            Map.entry("pressureHigh", "pressure too high"),
            Map.entry("nearlyEmpty", "nearly empty"),
            Map.entry("supplyTemperature", "supply temperature alarm"),
            Map.entry("runningDry", "running dry"),
            Map.entry("restartLockout", "restart lockout"),
            Map.entry("heaterCurrent", "heater current alarm"),
            Map.entry("heaterShortCircuit", "heater short circuit"),
            Map.entry("undefined", "an alarm that the manual does not name"));

    private Words() {}

    public static String alarm(String name) {
        return ALARMS.getOrDefault(name, name);
    }

    public static String controller(ControllerEvent event) {
        return requireNonNullElse(event.name(), event.model().toUpperCase(Locale.ROOT) + " at " + event.address());
    }

    /** Without time, controller and zone. */
    public static String of(JournalEntry entry) {
        ControllerEvent event = entry.event();
        BigDecimal seconds = event.seconds();
        String what = switch (event.event()) {
            case STARTED -> "the service started to watch it";
            case STOPPED -> "the service stopped watching it";
            case ONLINE -> "online";
            case OFFLINE -> "offline: " + event.reason();
            case ALARM ->
                alarm(String.valueOf(event.alarm())) + (event.found() == null ? " began" : " was there already");
            case ALARM_ENDED ->
                alarm(String.valueOf(event.alarm())) + " ended"
                        + (seconds == null ? "" : " after " + duration(seconds) + (entry.count() > 1 ? " in all" : ""));
            case CHANGED ->
                event.field() + (event.from() == null ? "" : " from " + event.from()) + " to "
                        + requireNonNullElse(event.to(), "none");
            case COMMAND_FAILED ->
                Objects.toString(event.action(), event.field()) + (event.to() == null ? "" : " to " + event.to())
                        + " failed (" + event.reason() + ")";
        };
        return what
                + (event.by() == null ? "" : ", by " + event.by())
                + (entry.count() > 1 ? " (the last of " + entry.count() + " times)" : "");
    }

    public static String duration(BigDecimal seconds) {
        long whole = seconds.setScale(0, RoundingMode.HALF_UP).longValue();
        if (whole < 60) {
            return seconds.setScale(1, RoundingMode.HALF_UP) + " s";
        }
        return whole < 3600
                ? whole / 60 + " min " + whole % 60 + " s"
                : whole / 3600 + " h " + whole / 60 % 60 + " min";
    }
}
