// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.page;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.internal.events.ZoneField;
import io.github.singledp.internal.model.Models;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** The controllers' counters and values in Prometheus's text format. */
final class Metrics {
    private record Metric(String name, String help, Function<ControllerStatus, Number> value) {}

    private static final List<Metric> ALL = List.of(
            new Metric("online", "1 while the controller is in data exchange", status -> status.online() ? 1 : 0),
            new Metric(
                    "cycle_time_seconds",
                    "Time between the last two cycles",
                    status -> status.cycleTime().toNanos() / 1e9),
            new Metric("exchanges_total", "Exchanges with the controller", ControllerStatus::exchanges),
            new Metric("retries_total", "Repeated requests", ControllerStatus::retries),
            new Metric("timeouts_total", "Requests that met silence", ControllerStatus::timeouts),
            new Metric(
                    "damaged_telegrams_total",
                    "Requests that met bytes, but no valid reply",
                    ControllerStatus::damagedTelegrams),
            new Metric("reconnects_total", "Returns after a loss", ControllerStatus::reconnects),
            new Metric(
                    "dropped_images_total",
                    "Images with a change of state that a slow route lost",
                    ControllerStatus::droppedImages),
            new Metric("eeprom_writes_total", "Writes that were sent to be stored", ControllerStatus::eepromWrites));

    private Metrics() {}

    static String text(List<ControllerStatus> controllers) {
        StringBuilder text = new StringBuilder();
        for (Metric metric : ALL) {
            String name = "singledp_" + metric.name();
            appendHead(text, name, metric.help());
            for (ControllerStatus status : controllers) {
                text.append(name + labels(status, "") + " " + metric.value().apply(status) + "\n");
            }
        }
        ZoneField.ALL.forEach(field -> appendOfZones(text, field, controllers));
        appendAlarms(text, controllers);
        return text.toString();
    }

    /** What is unknown has no series. */
    private static void appendOfZones(StringBuilder text, ZoneField field, List<ControllerStatus> controllers) {
        String name =
                "singledp_zone_" + field.name().replaceAll("\\p{Upper}", "_$0").toLowerCase(Locale.ROOT);
        appendHead(
                text,
                name,
                field.isSwitch()
                        ? "1 while the zone's image has " + field.name()
                        : "The zone's " + field.name() + ", in the controller's own unit");
        for (ControllerStatus status : controllers) {
            for (Zone zone : zonesOf(status)) {
                Object value = field.value().apply(zone);
                if (value != null) {
                    text.append(name + labels(status, ",zone=\"" + zone.zone() + "\"") + " "
                            + (value instanceof Boolean flag ? (flag ? "1" : "0") : value) + "\n");
                }
            }
        }
    }

    private static void appendAlarms(StringBuilder text, List<ControllerStatus> controllers) {
        appendHead(text, "singledp_zone_alarm", "1 while the zone has this alarm");
        for (ControllerStatus status : controllers) {
            List<String> all = Stream.concat(
                            Models.named(status.model()).everything().alarms().stream(),
                            Stream.of(ControllerEvent.UNDEFINED_ALARM))
                    .toList();
            for (Zone zone : zonesOf(status)) {
                List<String> active = ZoneField.alarmsOf(zone);
                if (active != null) {
                    all.forEach(alarm -> text.append("singledp_zone_alarm"
                            + labels(status, ",zone=\"" + zone.zone() + "\",alarm=" + quote(alarm))
                            + (active.contains(alarm) ? " 1\n" : " 0\n")));
                }
            }
        }
    }

    private static List<Zone> zonesOf(ControllerStatus status) {
        ProcessImage image = status.image();
        return image == null ? List.of() : image.zones();
    }

    private static void appendHead(StringBuilder text, String name, String help) {
        text.append("# HELP " + name + " " + help + "\n");
        text.append("# TYPE " + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
    }

    /** A controller without a name has no such label. */
    private static String labels(ControllerStatus status, String more) {
        String name = status.name();
        return "{port=%s,address=\"%s\",model=\"%s\"%s%s}"
                .formatted(
                        quote(status.port()),
                        status.address(),
                        status.model(),
                        name == null ? "" : ",name=" + quote(name),
                        more);
    }

    static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
