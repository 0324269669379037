package io.github.singledp.profinet;

import io.github.singledp.profinet.DeviceSettings.ModuleChoice;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.gsdml.Gsdml.AccessPoint;
import io.github.singledp.profinet.gsdml.Gsdml.ModuleItem;
import io.github.singledp.profinet.gsdml.Gsdml.UsableModule;
import io.github.singledp.profinet.gsdml.ValueList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The chosen module, in its slot of one access point. */
record Placement(AccessPoint accessPoint, int slot, ModuleItem module) {
    /** One for each access point that takes the module. A tie is never guessed: another slot may be another machine. */
    static List<Placement> find(Gsdml gsdml, ModuleChoice choice) {
        List<Placement> placements = new ArrayList<>();
        List<UsableModule> named = named(fitting(gsdml, choice), choice);
        for (AccessPoint accessPoint : gsdml.accessPoints()) {
            accessPoint.usableModules().stream()
                    .filter(named::contains)
                    .forEach(usable -> slots(accessPoint, usable, choice.slot())
                            .forEach(slot -> placements.add(new Placement(accessPoint, slot, usable.module()))));
        }
        if (placements.stream()
                        .map(each -> each.module.identNumber())
                        .distinct()
                        .count()
                > 1) {
            throw new IllegalArgumentException(
                    "several modules of the GSDML file have %s; set gsdModule to one of these: %s"
                            .formatted(
                                    choice.lengths(), names(placements.stream().map(Placement::module))));
        }
        if (placements.stream().map(Placement::slot).distinct().count() != 1) {
            throw new IllegalArgumentException("%s; set slot to the one that holds the controller, out of %s"
                    .formatted(
                            choice.slot() == null
                                    ? "the GSDML file does not name one slot for the module"
                                    : "slot=" + choice.slot() + " does not take the module",
                            slotLists(named)));
        }
        return placements;
    }

    private static List<UsableModule> fitting(Gsdml gsdml, ModuleChoice choice) {
        List<UsableModule> fitting = gsdml.accessPoints().stream()
                .flatMap(accessPoint -> accessPoint.usableModules().stream())
                .filter(usable -> usable.module().lengths().equals(choice.lengths()))
                .toList();
        if (fitting.isEmpty()) {
            throw new IllegalArgumentException(
                    "the GSDML file has no module with %s; 'singledp gsd' lists those that it has"
                            .formatted(choice.lengths()));
        }
        return fitting;
    }

    private static List<UsableModule> named(List<UsableModule> fitting, ModuleChoice choice) {
        String name = choice.name();
        List<UsableModule> named = fitting.stream()
                .filter(usable -> name == null
                        || usable.module().name().equalsIgnoreCase(name.strip())
                        || usable.module().id().equals(name.strip()))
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

    private static String names(Stream<ModuleItem> modules) {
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

    /** By slot: the head, this module, and the modules that are always there. Outputs of others are not ours to claim. */
    Map<Integer, ModuleItem> modules() {
        Map<Integer, ModuleItem> modules = new TreeMap<>();
        for (UsableModule usable : accessPoint.usableModules()) {
            if (usable.module().lengths().outputBytes() == 0) {
                usable.fixedSlots().values().forEach(fixed -> modules.put(fixed, usable.module()));
            }
        }
        modules.put(accessPoint.slot(), accessPoint.module());
        modules.put(slot, module);
        return modules;
    }
}
