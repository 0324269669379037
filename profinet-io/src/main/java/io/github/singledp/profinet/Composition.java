// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.IoLengths;
import io.github.singledp.profinet.DeviceSettings.Modules;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.gsdml.Gsdml.AccessPoint;
import io.github.singledp.profinet.gsdml.Gsdml.ModuleItem;
import io.github.singledp.profinet.gsdml.Gsdml.UsableModule;
import io.github.singledp.profinet.gsdml.ValueList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts the data together from several modules, as files need that have inputs and outputs in modules of their own. */
record Composition(AccessPoint accessPoint, Modules choice) {

    /** One for each access point that takes them. If none does, it throws what the first one lacks. */
    static List<Placement> find(Gsdml gsdml, Modules choice) {
        List<Placement> placements = new ArrayList<>();
        List<IllegalArgumentException> obstacles = new ArrayList<>();
        for (AccessPoint accessPoint : gsdml.accessPoints()) {
            try {
                placements.add(new Composition(accessPoint, choice).place());
            } catch (IllegalArgumentException e) {
                obstacles.add(e);
            }
        }
        if (placements.isEmpty()) {
            throw obstacles.isEmpty()
                    ? new IllegalArgumentException("the GSDML file has no access point")
                    : obstacles.get(0);
        }
        return placements;
    }

    private Placement place() {
        List<UsableModule> parts = choice.names() != null
                ? named(choice.names())
                : Stream.concat(
                                fewest("inputs", IoLengths::inputBytes).stream(),
                                fewest("outputs", IoLengths::outputBytes).stream())
                        .toList();
        if (!choice.slots().isEmpty() && choice.slots().size() != parts.size()) {
            throw new IllegalArgumentException(
                    "slot must list one slot for each of these modules, in this order: " + describe(parts));
        }
        SortedMap<Integer, ModuleItem> chosen = new TreeMap<>();
        for (UsableModule part : parts) {
            Integer stated = choice.slots().isEmpty() ? null : choice.slots().get(chosen.size());
            int slot = Stream.of(part.fixedSlots(), part.usedSlots(), part.allowedSlots())
                    .flatMapToInt(ValueList::values)
                    .filter(each ->
                            (stated == null || each == stated) && !chosen.containsKey(each) && !isTaken(each, part))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException(
                            "%s for the module %s; set gsdModule and slot to lists that fit the GSDML file"
                                    .formatted(
                                            stated == null ? "no slot is left" : "slot " + stated + " is not free",
                                            describe(List.of(part)))));
            chosen.put(slot, part.module());
        }
        return new Placement(accessPoint, chosen);
    }

    private boolean isTaken(int slot, UsableModule part) {
        return slot == accessPoint.slot()
                || accessPoint.usableModules().stream()
                        .anyMatch(other ->
                                !other.equals(part) && other.fixedSlots().contains(slot));
    }

    private List<UsableModule> named(String names) {
        List<UsableModule> parts = Stream.of(names.split(",", -1))
                .map(name -> accessPoint.usableModules().stream()
                        .filter(usable -> Placement.isNamed(usable, name))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(
                                "gsdModule names '%s', which the GSDML file lacks; 'singledp gsd' lists its modules"
                                        .formatted(name.strip()))))
                .toList();
        IoLengths sum = new IoLengths(total(parts, IoLengths::outputBytes), total(parts, IoLengths::inputBytes));
        if (!sum.equals(choice.lengths())) {
            throw new IllegalArgumentException("gsdModule=%s adds up to %s; list modules that add up to %s"
                    .formatted(names, sum, choice.lengths()));
        }
        return parts;
    }

    private static int total(List<UsableModule> parts, ToIntFunction<IoLengths> direction) {
        return parts.stream()
                .map(part -> part.module().lengths())
                .mapToInt(direction)
                .sum();
    }

    /** The fewest modules of one direction that add up to its length, the longest first. */
    private List<UsableModule> fewest(String name, ToIntFunction<IoLengths> direction) {
        NavigableMap<Integer, List<UsableModule>> byLength = accessPoint.usableModules().stream()
                .filter(usable -> isOneWay(usable.module().lengths(), direction))
                .collect(Collectors.groupingBy(
                        usable -> direction.applyAsInt(usable.module().lengths()), TreeMap::new, Collectors.toList()));
        int wanted = direction.applyAsInt(choice.lengths());
        Map<Integer, List<Integer>> bySum = new HashMap<>(Map.of(0, List.of()));
        for (int sum = 1; sum <= wanted; sum++) {
            for (int length : byLength.descendingKeySet()) {
                List<Integer> rest = bySum.get(sum - length);
                if (rest != null) {
                    List<Integer> way =
                            Stream.concat(Stream.of(length), rest.stream()).toList();
                    bySum.merge(sum, way, (known, other) -> other.size() < known.size() ? other : known);
                }
            }
        }
        List<Integer> lengths = bySum.get(wanted);
        if (lengths == null) {
            throw new IllegalArgumentException(
                    "the GSDML file has no module with %s, nor modules that add up to %d bytes of %s: those of their own have %s bytes; 'singledp gsd' lists all"
                            .formatted(
                                    choice.lengths(),
                                    wanted,
                                    name,
                                    byLength.isEmpty()
                                            ? "0"
                                            : byLength.keySet().stream()
                                                    .map(String::valueOf)
                                                    .collect(Collectors.joining(" or "))));
        }
        return lengths.stream()
                .map(length -> only(requireNonNull(byLength.get(length))))
                .toList();
    }

    private static boolean isOneWay(IoLengths lengths, ToIntFunction<IoLengths> direction) {
        return direction.applyAsInt(lengths) > 0 && (lengths.inputBytes() == 0 || lengths.outputBytes() == 0);
    }

    private UsableModule only(List<UsableModule> alike) {
        if (alike.stream()
                        .map(usable -> usable.module().identNumber())
                        .distinct()
                        .count()
                > 1) {
            throw new IllegalArgumentException(
                    "these modules have the same length: %s; set gsdModule to a list that adds up to %s"
                            .formatted(describe(alike), choice.lengths()));
        }
        return alike.get(0);
    }

    private static String describe(List<UsableModule> parts) {
        return parts.stream()
                .map(part -> Placement.names(Stream.of(part.module())))
                .collect(Collectors.joining(", "));
    }
}
