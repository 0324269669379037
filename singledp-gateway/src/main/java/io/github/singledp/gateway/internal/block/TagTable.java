// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tags of one controller, for Sparkplug and OPC UA: every value, switch and alarm of its model, and the polled parameters. */
public final class TagTable {
    /** {@code path} is its name within the zone, such as {@code Alarms/flow}. */
    public record Tag(int zone, String path, boolean isSwitch, Function<Zone, @Nullable Object> field) {
        public String name() {
            return "Zone " + zone + "/" + path;
        }

        /** A Double or a Boolean; null while it is unknown. */
        public @Nullable Object valueIn(ProcessImage image) {
            Object value = zone <= image.zones().size() ? field.apply(image.zone(zone)) : null;
            return value instanceof Number number ? (Object) number.doubleValue() : value;
        }

        /** The producer's command. It refuses one for a tag that cannot be written. */
        public Map<String, @Nullable Object> write(@Nullable Object value) {
            Map<String, @Nullable Object> command = new HashMap<>();
            command.put(
                    "write",
                    path.equals(ZoneField.SETPOINT) ? Parameter.SETPOINT : path.replaceFirst("^Parameters/", ""));
            command.put("zone", zone);
            command.put("value", value);
            return command;
        }
    }

    private final Map<String, Tag> byName = new LinkedHashMap<>();

    public TagTable(SingleDpConfiguration controller) {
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
                add(zone, field.name(), field.isSwitch(), field.value());
            }
        }
        alarms.forEach(alarm -> add(
                zone,
                "Alarms/" + alarm,
                true,
                each -> each.alarms() == null ? null : each.alarms().contains(alarm)));
        add(
                zone,
                "undefinedAlarmBits",
                false,
                each -> each.alarms() == null ? null : requireNonNullElse(each.undefinedAlarmBits(), 0));
        polled.forEach(name -> add(
                zone,
                "Parameters/" + name,
                false,
                each -> each.parameters() == null ? null : each.parameters().get(name)));
    }

    private void add(int zone, String path, boolean isSwitch, Function<Zone, @Nullable Object> value) {
        Tag tag = new Tag(zone, path, isSwitch, value);
        byName.put(tag.name(), tag);
    }

    public Map<String, Tag> byName() {
        return byName;
    }
}
