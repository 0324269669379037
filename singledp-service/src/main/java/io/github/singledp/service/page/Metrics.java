package io.github.singledp.service.page;

import io.github.singledp.ControllerStatus;
import java.util.List;
import java.util.function.Function;

/** The controllers' counters in Prometheus's text format. */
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
            text.append("# HELP " + name + " " + metric.help() + "\n");
            text.append("# TYPE " + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
            for (ControllerStatus status : controllers) {
                text.append(name + labels(status) + " " + metric.value().apply(status) + "\n");
            }
        }
        return text.toString();
    }

    /** A controller without a name has no such label. */
    private static String labels(ControllerStatus status) {
        String name = status.name();
        return "{port=%s,address=\"%s\",model=\"%s\"%s}"
                .formatted(
                        quote(status.port()),
                        status.address(),
                        status.model(),
                        name == null ? "" : ",name=" + quote(name));
    }

    static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
