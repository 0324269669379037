// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.internal.model.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the files of one service say.
 *
 * @param plantSource null if there is no plant file
 */
public record Configuration(
        @Nullable SourceFile plantSource,
        PlantFile plant,
        List<RouteFile> routeFiles,
        Map<String, Stated> fromPropertiesFile) {
    public static final Configuration NONE = new Configuration(null, PlantFile.NONE, List.of(), Map.of());

    private static final Pattern PLACEHOLDER =
            Pattern.compile("(?:\\{\\{[?!]?|properties(?:Exist)?:|resolveProperty\\(['\"])(?=([\\w.-]++))");
    private static final Pattern DOTTED_NAME = Pattern.compile("\\w++(\\.\\w++)+");
    private static final Pattern INDENTATION = Pattern.compile("(?m)^[ \u00A0]++(?:-\u00A0)?|:\u00A0");

    /** Camel also takes a file that is one entry without its dash, and Kubernetes resources. */
    private static final List<String> KEYS_OF_CAMEL =
            List.of("from", "route", "routeTemplate", "templatedRoute", "rest", "beans", "apiVersion");

    /** What has faults is left out. */
    public static Configuration of(List<SourceFile> yamlFiles, @Nullable SourceFile propertiesFile, Faults faults) {
        Set<String> placeholders = placeholdersIn(Stream.concat(yamlFiles.stream(), Stream.ofNullable(propertiesFile)));
        SourceFile plantSource = null;
        PlantFile plant = PlantFile.NONE;
        List<RouteFile> routeFiles = new ArrayList<>();
        for (SourceFile file : yamlFiles) {
            Faults slips = new Faults();
            Yaml root = YamlReader.read(isRouteList(file) ? file : withPlainBlanks(file), faults, slips);
            if (root instanceof Yaml.Mapping mapping && isPlant(mapping)) {
                if (plantSource != null) {
                    faults.add(
                            root.place(),
                            "this is a second plant file, beside " + plantSource
                                    + "; a service runs one, so join them");
                    continue;
                }
                faults.addAll(slips);
                plantSource = file;
                plant = new PlantReader(faults, placeholders).read(mapping);
            } else if (root instanceof Yaml.Text) {
                faults.add(
                        root.place(),
                        "this is neither a plant file nor a list of routes; write a blank after each colon, and name a properties file with --properties");
            } else if (root != null && !(root instanceof Yaml.Nothing)) {
                routeFiles.add(RouteFile.of(file, root));
            }
        }
        Configuration configuration = new Configuration(
                plantSource,
                plant,
                routeFiles,
                propertiesFile == null ? Map.of() : properties(propertiesFile, placeholders, faults));
        configuration.checkForContradictions(faults);
        return configuration;
    }

    /** Camel gets a route file as it is, and there a no-break space is a part of the text. */
    private static boolean isRouteList(SourceFile file) {
        return file.text().contains("\u00A0")
                && YamlReader.read(file, new Faults(), new Faults()) instanceof Yaml.Sequence;
    }

    /** Text that is copied from a web page is indented with no-break spaces. */
    private static SourceFile withPlainBlanks(SourceFile file) {
        return new SourceFile(
                file.name(),
                INDENTATION
                        .matcher(file.text())
                        .replaceAll(found -> found.group().replace('\u00A0', ' ')));
    }

    private static boolean isPlant(Yaml.Mapping root) {
        return root.has("controllers") || KEYS_OF_CAMEL.stream().noneMatch(root::has);
    }

    private static Set<String> placeholdersIn(Stream<SourceFile> files) {
        return linesOf(files)
                .flatMap(line -> PLACEHOLDER.matcher(line).results())
                .map(found -> found.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<String> linesOf(Stream<SourceFile> files) {
        return files.flatMap(file -> file.text().lines())
                .filter(line -> !line.stripLeading().startsWith("#"));
    }

    private static Map<String, Stated> properties(SourceFile file, Set<String> placeholders, Faults faults) {
        Map<String, Stated> properties = new LinkedHashMap<>();
        for (PropertiesFile.Entry entry : PropertiesFile.parse(file.text())) {
            Place place = file.at(entry.line());
            Stated earlier = properties.put(entry.key(), new Stated(place, entry.value()));
            if (earlier != null && !earlier.text().equals(entry.value())) {
                faults.warn(
                        place,
                        entry.key() + " is also stated on " + earlier.place().seenFrom(place)
                                + ", which has no effect; remove one");
            }
            if (faults.hasRoomForWarning()
                    && !PropertyNames.isRead(entry.key())
                    && !placeholders.contains(entry.key())) {
                // A line without a value may be the rest of a password.
                faults.warn(
                        place,
                        entry.value().isEmpty() && !entry.key().matches("[a-z]+\\.[\\w.-]+")
                                ? "this line sets nothing; write key=value, or begin a comment with #"
                                : "nothing reads the property " + entry.key() + "; "
                                        + Spelling.didYouMean(
                                                entry.key(),
                                                placeholders,
                                                PropertyNames.didYouMean(
                                                        entry.key(), "check its spelling, or remove it")));
            }
        }
        return properties;
    }

    private void checkForContradictions(Faults faults) {
        Map<String, Stated> seen = new HashMap<>();
        fromPropertiesFile.forEach((key, value) -> seen.put(meaningOf(key), value));
        plant.properties().forEach((key, value) -> {
            Stated other = seen.put(meaningOf(key), value);
            if (other != null && !other.text().equals(value.text())) {
                faults.add(
                        value.place(),
                        key + " has another value on " + other.place().seenFrom(value.place()) + "; remove one");
            }
        });
        // A default of the plant file goes before the component's, which must not lift a protection unnoticed.
        plant.defaults().forEach((option, value) -> {
            Stated other = seen.get(meaningOf(PropertyNames.COMPONENT + option));
            if (other != null && !other.text().equals(value.text())) {
                faults.warn(
                        value.place(),
                        option + " takes the place of the value on "
                                + other.place().seenFrom(value.place()));
            }
        });
    }

    /** The same for all names of one property. */
    private static String meaningOf(String key) {
        return Setting.PAHO_OPTIONS.entrySet().stream()
                .filter(names -> names.getKey().name().equals(key))
                .map(names -> PropertyNames.plain(PropertyNames.PAHO + names.getValue()))
                .findFirst()
                .orElse(key.startsWith(PropertyNames.CAMEL) ? PropertyNames.plain(key) : key);
    }

    /** Those of the plant file and the properties file together. */
    public Map<String, Stated> properties() {
        Map<String, Stated> all = new LinkedHashMap<>(fromPropertiesFile);
        all.putAll(plant.properties());
        return all;
    }

    public Map<String, String> values() {
        Map<String, String> values = new LinkedHashMap<>();
        if (plantSource != null) {
            values.put(Setting.EVENTS.name(), "true");
        }
        properties().forEach((key, value) -> values.put(key, value.text()));
        return values;
    }

    /** Where a property is stated, or else the file in which it would be. */
    public Place placeOf(String key) {
        Stated stated = plant.properties().getOrDefault(key, fromPropertiesFile.get(key));
        return stated != null
                ? stated.place()
                : new Place(
                        plantSource != null
                                ? plantSource.name()
                                : routeFiles.isEmpty()
                                        ? "singledp"
                                        : routeFiles.get(0).source().name(),
                        1);
    }

    /** The properties that route files use as placeholders. */
    public Set<String> placeholdersOfRoutes() {
        return placeholdersIn(routeFiles.stream().map(RouteFile::source));
    }

    public boolean routesUsePaho() {
        return routesMention("paho:");
    }

    public Set<Template> templatesOfRoutes() {
        return Stream.of(Template.values())
                .filter(template -> routesMention(template.id()))
                .collect(Collectors.toSet());
    }

    private boolean routesMention(String text) {
        return linesOf(routeFiles.stream().map(RouteFile::source)).anyMatch(line -> line.contains(text));
    }

    /** Where the property is stated that this message names first, if it names one. */
    public Optional<Place> placeNamedIn(String message) {
        Map<String, Stated> stated = properties();
        return DOTTED_NAME
                .matcher(message)
                .results()
                .map(found -> stated.get(found.group()))
                .filter(Objects::nonNull)
                .findFirst()
                .map(Stated::place);
    }

    public Configuration withPlantOf(Configuration other) {
        return new Configuration(other.plantSource, other.plant, routeFiles, fromPropertiesFile);
    }
}
