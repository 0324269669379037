package io.github.singledp.gateway.internal.sparkplug;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.internal.events.ZoneField;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.ZoneInputs;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The metrics of one controller: every value, switch and alarm of its model, and the polled parameters. */
final class Tags {
    static final String LAST_RESULT = "Last Result";

    private static final Pattern WRITABLE = Pattern.compile("Zone (\\d+)/(?:Parameters/)?(.+)");

    private record Tag(int zone, Metric unknown, Function<Zone, @Nullable Object> value) {}

    private final Map<String, Tag> byName = new LinkedHashMap<>();

    Tags(SingleDpConfiguration controller) {
        Model model = Models.named(requireNonNull(controller.getModel()));
        ZoneInputs everything = model.everything();
        Set<String> own = new HashSet<>(Set.of("setpoint", "setpointRejected", "remote"));
        Stream.concat(model.measurements().stream(), model.switches().stream())
                .forEach(each -> own.add(each.toString()));
        if (everything.ramping() != null) {
            own.add("ramping");
        }
        if (controller.getModule().equalsIgnoreCase(ModuleKind.PARAMETER.toString())) {
            Stream.of(Measurement.values())
                    .map(Measurement::toString)
                    .filter(name -> model.parameters().find(name).isPresent())
                    .forEach(own::add);
        }
        List<String> polled = Stream.of(
                        requireNonNullElse(controller.getParameters(), "").split("[,\\s]+"))
                .flatMap(name -> model.parameters().find(name).stream())
                .map(Parameter::name)
                .toList();
        for (int zone = 1; zone <= requireNonNullElse(controller.getZones(), 1); zone++) {
            addZone(zone, own, everything.alarms(), polled);
        }
    }

    private void addZone(int zone, Set<String> own, List<String> alarms, List<String> polled) {
        for (ZoneField field : ZoneField.ALL) {
            if (own.contains(field.name())) {
                add(zone, field.name(), field.isSwitch() ? Metric.Type.BOOLEAN : Metric.Type.DOUBLE, field.value());
            }
        }
        alarms.forEach(alarm -> add(
                zone,
                "Alarms/" + alarm,
                Metric.Type.BOOLEAN,
                each -> each.alarms() == null ? null : each.alarms().contains(alarm)));
        add(
                zone,
                "undefinedAlarmBits",
                Metric.Type.DOUBLE,
                each -> each.alarms() == null ? null : requireNonNullElse(each.undefinedAlarmBits(), 0));
        polled.forEach(name -> add(
                zone,
                "Parameters/" + name,
                Metric.Type.DOUBLE,
                each -> each.parameters() == null ? null : each.parameters().get(name)));
    }

    private void add(int zone, String path, Metric.Type type, Function<Zone, @Nullable Object> value) {
        String name = "Zone " + zone + "/" + path;
        byName.put(name, new Tag(zone, new Metric(name, type, null), value));
    }

    Set<String> names() {
        return byName.keySet();
    }

    /** All are null in an offline image. */
    List<Metric> of(ProcessImage image) {
        return byName.values().stream()
                .map(tag -> {
                    Object value = tag.zone <= image.zones().size() ? tag.value.apply(image.zone(tag.zone)) : null;
                    return tag.unknown.with(value instanceof Number number ? (Object) number.doubleValue() : value);
                })
                .toList();
    }

    /** The producer's command, with the metric's name as its id. One for no metric of ours is refused by the producer. */
    Map<String, @Nullable Object> command(Payloads.Write write) {
        Map<String, @Nullable Object> command = new HashMap<>();
        Matcher parts = WRITABLE.matcher(write.name());
        boolean known = byName.containsKey(write.name()) && parts.matches();
        command.put("id", write.name());
        command.put(
                "write",
                !known
                        ? "metric " + write.name()
                        : parts.group(2).equals("setpoint") ? Parameter.SETPOINT : parts.group(2));
        command.put("zone", known ? parts.group(1) : "1");
        command.put("value", write.value());
        return command;
    }
}
