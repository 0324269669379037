// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static java.util.Objects.requireNonNull;

import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.service.Service.Reloaded;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.PropertyNames;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.plant.Plan;
import io.github.singledp.service.plant.RunningPlant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;

/** Brings a running service in line with its plant file as that is now. It is for one thread at a time. */
final class Reloader {
    private final Function<Faults, Configuration> reader;
    private final Configuration first;
    private final CamelContext camel;
    private final RunningPlant plant;
    private final PortLocks locks;
    private Configuration files;

    Reloader(
            Function<Faults, Configuration> reader,
            Configuration first,
            CamelContext camel,
            RunningPlant plant,
            PortLocks locks) {
        this.reader = reader;
        this.first = first;
        this.files = first;
        this.camel = camel;
        this.plant = plant;
        this.locks = locks;
    }

    private Set<String> portsWith(Plan plan) {
        return PortLocks.exclusiveAmong(plant.wiringsWith(plan));
    }

    /** Throws {@link FaultyFiles} before anything has changed. */
    Reloaded change() {
        Faults faults = new Faults();
        Configuration read = reader.apply(faults);
        SourceFile source = read.plantSource();
        if (source == null && files.plantSource() == null) {
            faults.throwIfAny();
            return new Reloaded(
                    true,
                    List.of(
                            "SIGHUP changes nothing, as there is no plant file; route files and properties need a restart"));
        }
        if (source == null && faults.count() == 0) {
            faults.add(
                    requireNonNull(files.plantSource()).at(1),
                    "this is no plant file any more; to release all controllers, write controllers: []");
        } else if (source != null
                && first.routeFiles().stream()
                        .anyMatch(file -> file.source().name().equals(source.name()))) {
            faults.add(
                    source.at(1), "this was a route file at the start, and its routes still run; restart the service");
        }
        Configuration next = files.withPlantOf(read);
        Plan plan = check(next, faults);
        RunningPlant.Changes changes = plant.change(next, plan);
        files = next;
        locks.keepOnly(portsWith(plan));
        List<String> lines = new ArrayList<>(faults.warnings());
        lines.addAll(changes.done());
        Stream.concat(changes.waiting().stream(), othersThatDiffer(read))
                .forEach(what -> lines.add(
                        "warning: the change to " + what + " needs a restart; until then it stays as it was"));
        lines.addAll(changes.failures());
        lines.add("Reloaded " + source + (changes.failures().isEmpty() ? "" : " in part") + ", with "
                + plan.controllers().size() + " controller(s)");
        return new Reloaded(changes.failures().isEmpty(), lines);
    }

    private Plan check(Configuration next, Faults faults) {
        Plan plan = plant.plan(next, faults);
        PageSettings.of(next, new Settings(camel, next.values()), faults);
        // Only a second context can check Camel's own properties.
        if (faults.count() == 0 && !camelPropertiesOf(next).equals(camelPropertiesOf(files))) {
            Validation.check(next, faults);
        }
        faults.throwIfAny();
        Set<String> newPorts = new TreeSet<>(portsWith(plan));
        newPorts.removeAll(portsWith(plant.current()));
        locks.take(newPorts)
                .filter(obstacle -> !Service.isClustered(camel))
                .ifPresent(obstacle -> faults.add(next.placeOf(""), obstacle + "; stop that one first"));
        faults.throwIfAny();
        return plan;
    }

    private static Map<String, String> camelPropertiesOf(Configuration files) {
        Map<String, String> values = files.values();
        values.keySet().removeIf(key -> !key.startsWith(PropertyNames.CAMEL));
        return values;
    }

    private Stream<String> othersThatDiffer(Configuration read) {
        Stream<String> routeFiles = Stream.concat(first.routeFiles().stream(), read.routeFiles().stream())
                .filter(file ->
                        !first.routeFiles().contains(file) || !read.routeFiles().contains(file))
                .map(file -> file.source().name());
        Function<Configuration, Map<String, String>> properties =
                each -> each.withPlantOf(Configuration.NONE).values();
        return Stream.concat(
                routeFiles.distinct(),
                properties.apply(read).equals(properties.apply(first))
                        ? Stream.empty()
                        : Stream.of("the properties file"));
    }
}
