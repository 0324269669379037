// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.profinet.DeviceSettings.Modules;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.gsdml.Gsdml.AccessPoint;
import io.github.singledp.profinet.gsdml.Gsdml.ModuleItem;
import io.github.singledp.profinet.gsdml.Gsdml.UsableModule;
import io.github.singledp.profinet.gsdml.ValueList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The modules that carry the data, by their slots in one access point. The data runs through them in that order. */
record Placement(AccessPoint accessPoint, SortedMap<Integer, ModuleItem> chosen) {
    /** One for each access point that takes the modules. */
    static List<Placement> find(Gsdml gsdml, Modules choice) {
        List<UsableModule> fitting = fitting(gsdml, choice);
        boolean isList = choice.slots().size() > 1
                || (choice.names() != null
                        && choice.names().contains(",")
                        && fitting.stream().noneMatch(usable -> isNamed(usable, choice.names())));
        return fitting.isEmpty() || isList
                ? Composition.find(gsdml, choice)
                : ofOneModule(gsdml, named(fitting, choice), choice);
    }

    /** A tie is never guessed: another slot may be another machine. */
    private static List<Placement> ofOneModule(Gsdml gsdml, List<UsableModule> named, Modules choice) {
        Integer stated = choice.slots().isEmpty() ? null : choice.slots().get(0);
        List<Placement> placements = new ArrayList<>();

        for (AccessPoint accessPoint : gsdml.accessPoints()) {
            accessPoint.usableModules().stream()
                    .filter(named::contains)
                    .forEach(usable -> slots(accessPoint, usable, stated)
                            .forEach(slot -> placements.add(
                                    new Placement(accessPoint, new TreeMap<>(Map.of(slot, usable.module()))))));
        }
        List<ModuleItem> modules = placements.stream()
                .flatMap(each -> each.chosen.values().stream())
                .toList();
        if (modules.stream().map(ModuleItem::identNumber).distinct().count() > 1) {
            throw new IllegalArgumentException(
                    "several modules of the GSDML file have %s; set gsdModule to one of these: %s"
                            .formatted(choice.lengths(), names(modules.stream())));
        }
        if (placements.stream().map(each -> each.chosen.firstKey()).distinct().count() != 1) {
            throw new IllegalArgumentException("%s; set slot to the one that holds the controller, out of %s"
                    .formatted(
                            stated == null
                                    ? "the GSDML file does not name one slot for the module"
                                    : "slot=" + stated + " does not take the module",
                            slotLists(named)));
        }
        return placements;
    }

    private static List<UsableModule> fitting(Gsdml gsdml, Modules choice) {
        return gsdml.accessPoints().stream()
                .flatMap(accessPoint -> accessPoint.usableModules().stream())
                .filter(usable -> usable.module().lengths().equals(choice.lengths()))
                .toList();
    }

    static boolean isNamed(UsableModule usable, String name) {
        return usable.module().name().equalsIgnoreCase(name.strip())
                || usable.module().id().equals(name.strip());
    }

    private static List<UsableModule> named(List<UsableModule> fitting, Modules choice) {
        String name = choice.names();
        List<UsableModule> named = fitting.stream()
                .filter(usable -> name == null || isNamed(usable, name))
                .toList();
        if (named.isEmpty()) {
            throw new IllegalArgumentException("gsdModule=%s names no module with %s; use one of these: %s"
                    .formatted(name, choice.lengths(), names(fitting.stream().map(UsableModule::module))));
        }
        return named;
    }

    /** The stated slot if it takes the module; else the module's default slots; else all. Two prove a tie. */
    private static IntStream slots(AccessPoint accessPoint, UsableModule usable, @Nullable Integer stated) {
        int[] preset = IntStream.concat(
                        usable.fixedSlots().values(), usable.usedSlots().values())
                .distinct()
                .toArray();
        IntStream slots = stated == null && preset.length > 0
                ? IntStream.of(preset)
                : IntStream.concat(IntStream.of(preset), usable.allowedSlots().values());
        return slots.filter(slot -> slot != accessPoint.slot() && (stated == null || slot == stated))
                .distinct()
                .limit(2);
    }

    static String names(Stream<ModuleItem> modules) {
        return modules.map(module -> "'%s' (ID %s)".formatted(module.name(), module.id()))
                .distinct()
                .collect(Collectors.joining(", "));
    }

    private static String slotLists(List<UsableModule> modules) {
        return modules.stream()
                .flatMap(usable -> Stream.of(usable.fixedSlots(), usable.usedSlots(), usable.allowedSlots()))
                .map(ValueList::toString)
                .filter(list -> !list.isEmpty())
                .distinct()
                .collect(Collectors.joining(" "));
    }

    /** By slot: the head, the chosen modules, and the modules that are always there. Outputs of others are not ours to claim. */
    Map<Integer, ModuleItem> modules() {
        Map<Integer, ModuleItem> modules = new TreeMap<>();
        for (UsableModule usable : accessPoint.usableModules()) {
            if (usable.module().lengths().outputBytes() == 0) {
                usable.fixedSlots().values().forEach(fixed -> modules.put(fixed, usable.module()));
            }
        }
        modules.put(accessPoint.slot(), accessPoint.module());
        modules.putAll(chosen);
        return modules;
    }
}
