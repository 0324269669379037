// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.model.Spelling;
import io.github.singledp.service.files.PlantFile.ControllerEntry;
import io.github.singledp.service.files.PlantFile.UserEntry;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a plant file, format version 1. */
final class PlantReader {
    static final List<String> SECTIONS = List.of("plant", "mqtt", "sparkplug", "db", "opcua", "http");

    private static final String TO = "to";
    private static final String COMMANDS_FROM = "commandsFrom";
    private static final String CAMEL = "camel";
    private static final int MOST_CONTROLLERS = 1000;
    private static final String EXAMPLE = "list each as - {address: 5, model: ssc}";
    private static final List<String> KEYS =
            with(SECTIONS, "defaults", "controllers", TO, COMMANDS_FROM, "users", CAMEL);
    private static final List<String> OPTIONS =
            List.copyOf(Catalog.endpointOptions().keySet());
    private static final List<String> CONTROLLER_KEYS = with(OPTIONS, TO, COMMANDS_FROM, "device");

    private final Faults faults;
    private final Shapes shapes;
    private final Set<String> placeholders;
    private final Map<String, Stated> properties = new LinkedHashMap<>();

    /** A section may state the properties that the files use as placeholders, too. */
    PlantReader(Faults faults, Set<String> placeholders) {
        this.faults = faults;
        this.shapes = new Shapes(faults);
        this.placeholders = placeholders;
    }

    private static List<String> with(List<String> names, String... more) {
        return Stream.concat(names.stream(), Stream.of(more)).toList();
    }

    PlantFile read(Yaml.Mapping root) {
        Map<String, Yaml.Pair> keys = shapes.fields(root, "the plant file", KEYS, PlantReader::adviceAtTop);
        keys.values().stream().filter(pair -> SECTIONS.contains(pair.key())).forEach(this::section);
        Optional.ofNullable(keys.get(CAMEL)).ifPresent(pair -> camel(CAMEL, pair));
        Yaml.Pair defaults = keys.get("defaults");
        return new PlantFile(
                defaults == null
                        ? Map.of()
                        : options(shapes.fields(defaults.value(), "defaults", OPTIONS, PlantReader::adviceOnOption)),
                controllers(root, keys),
                properties,
                users(keys.get("users")));
    }

    private static String adviceAtTop(String key) {
        String[] parts = key.split("\\.", 2);
        if (OPTIONS.contains(key)) {
            return "indent it under defaults, or under its controller";
        }
        return parts.length == 2 && KEYS.contains(parts[0])
                ? "write it as %s: {%s: ...}".formatted(parts[0], parts[1])
                : "it takes " + String.join(", ", KEYS);
    }

    private static String adviceOnOption(String key) {
        return KEYS.contains(key)
                ? "it belongs at the start of a line, with no indentation"
                : "docs/component.md lists the options";
    }

    private void section(Yaml.Pair section) {
        String prefix = section.key() + ".";
        List<String> known = Stream.concat(Setting.all().stream().map(Setting::name), placeholders.stream())
                .filter(name -> name.startsWith(prefix))
                .map(name -> name.substring(prefix.length()))
                .distinct()
                .toList();
        shapes.fields(section.value(), section.key(), known, key -> "it takes " + String.join(", ", known))
                .forEach((key, pair) -> property(
                        prefix + key, pair, Setting.HTTP_ALLOW_HOST.name().equals(prefix + key)));
    }

    private void camel(String name, Yaml.Pair pair) {
        if (pair.value() instanceof Yaml.Mapping || name.equals(CAMEL)) {
            shapes.entries(pair.value(), name).forEach((key, inner) -> camel(name + "." + key, inner));
        } else if (PropertyNames.isRead(name) || placeholders.contains(name)) {
            property(name, pair, true);
        } else {
            faults.add(
                    pair.place(), "Camel has no property " + name + "; " + PropertyNames.didYouMean(name, "remove it"));
        }
    }

    private void property(String name, Yaml.Pair pair, boolean takesList) {
        Stated first = shapes.value(pair, takesList)
                .map(value -> properties.putIfAbsent(name, value))
                .orElse(null);
        if (first != null) {
            faults.add(
                    pair.place(),
                    name + " is stated twice, first on " + first.place().seenFrom(pair.place()) + "; remove one");
        }
    }

    private List<ControllerEntry> controllers(Yaml.Mapping root, Map<String, Yaml.Pair> keys) {
        Set<Template> to = destinations(keys.get(TO), Set.of());
        Set<Template> commandsFrom = destinations(keys.get(COMMANDS_FROM), Set.of());
        Yaml.Pair stated = keys.get("controllers");
        if (stated == null || !(stated.value() instanceof Yaml.Sequence list)) {
            faults.add(
                    stated == null ? root.place() : stated.place(),
                    "the plant file needs a list under controllers; " + EXAMPLE);
            return List.of();
        }
        if (list.items().size() > MOST_CONTROLLERS) {
            faults.add(
                    stated.place(),
                    "there are more than " + MOST_CONTROLLERS + " controllers; share them among several services");
            return List.of();
        }
        List<ControllerEntry> controllers = new ArrayList<>();
        Set<Template> inUse = new HashSet<>(to);
        for (Yaml item : list.items()) {
            if (item instanceof Yaml.Mapping) {
                ControllerEntry controller = controller(item, to, commandsFrom);
                controllers.add(controller);
                inUse.addAll(controller.to());
            } else {
                faults.add(item.place(), "this is no controller; " + EXAMPLE);
            }
        }
        checkCommands(keys.get(COMMANDS_FROM), commandsFrom, inUse);
        return controllers;
    }

    private ControllerEntry controller(Yaml item, Set<Template> usualTo, Set<Template> usualCommandsFrom) {
        Map<String, Yaml.Pair> keys = shapes.fields(item, "a controller", CONTROLLER_KEYS, PlantReader::adviceOnOption);
        Set<Template> to = destinations(keys.remove(TO), usualTo);
        Yaml.Pair ownCommands = keys.remove(COMMANDS_FROM);
        Set<Template> commandsFrom = destinations(ownCommands, usualCommandsFrom);
        checkCommands(ownCommands, commandsFrom, to);
        Stated device = Optional.ofNullable(keys.remove("device"))
                .flatMap(pair -> shapes.value(pair, false))
                .orElse(null);
        Map<String, Stated> options = options(keys);
        return new ControllerEntry(item.place(), options, to, commandsFrom, device, options.size() == keys.size());
    }

    private Map<String, Stated> options(Map<String, Yaml.Pair> keys) {
        Map<String, Stated> options = new LinkedHashMap<>();
        keys.forEach((key, pair) ->
                shapes.value(pair, Catalog.LISTS.contains(key)).ifPresent(value -> options.put(key, value)));
        Stated zone = keys.containsKey("parameter") ? null : options.remove("zone");
        if (zone != null) {
            faults.add(zone.place(), "zone goes only with the option parameter; did you mean 'zones'?");
            options.putIfAbsent("zones", zone);
        }
        return options;
    }

    private Set<Template> destinations(Yaml.@Nullable Pair pair, Set<Template> otherwise) {
        if (pair == null) {
            return otherwise;
        }
        List<String> names =
                Stream.of(Template.values()).map(Template::toString).toList();
        Set<Template> destinations = EnumSet.noneOf(Template.class);
        for (String word : shapes.value(pair, true).map(Stated::words).orElse(List.of())) {
            if (!names.contains(word)) {
                faults.add(
                        pair.place(),
                        "there is no destination '" + word + "'; "
                                + Spelling.didYouMean(word, names, "there are " + String.join(", ", names)));
            }
            Spelling.meant(word, names)
                    .ifPresent(name -> destinations.add(Template.valueOf(name.toUpperCase(Locale.ROOT))));
        }
        return destinations;
    }

    private void checkCommands(Yaml.@Nullable Pair stated, Set<Template> commandsFrom, Set<Template> to) {
        if (stated == null) {
            return;
        }
        for (Template source : commandsFrom) {
            if (!source.takesCommands()) {
                faults.add(stated.place(), "no commands can come from " + source + "; remove it from commandsFrom");
            } else if (!to.contains(source)) {
                faults.add(
                        stated.place(),
                        "commandsFrom has " + source + ", which is not among the destinations; add it under to");
            }
        }
    }

    private List<UserEntry> users(Yaml.@Nullable Pair section) {
        List<UserEntry> users = new ArrayList<>();
        if (section != null) {
            shapes.entries(section.value(), "users")
                    .values()
                    .forEach(user -> user(user).ifPresent(users::add));
        }
        return users;
    }

    private Optional<UserEntry> user(Yaml.Pair user) {
        int faultsBefore = faults.count();
        Map<String, Yaml.Pair> keys =
                shapes.fields(user.value(), "a user", List.of("token", "allow"), key -> "it takes token and allow");
        if (!keys.containsKey("token") && faults.count() == faultsBefore) {
            faults.add(
                    user.place(), "this user has no token; write it as in planner: {token: \"{{env:PLANNER_TOKEN}}\"}");
        }
        Stated allow = Optional.ofNullable(keys.get("allow"))
                .flatMap(pair -> shapes.value(pair, true))
                .orElse(null);
        return Optional.ofNullable(keys.get("token"))
                .flatMap(pair -> shapes.value(pair, false))
                .map(token -> new UserEntry(user.place(), user.key(), token, allow));
    }
}
