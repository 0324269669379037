// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.PropertiesFile;
import io.github.singledp.service.files.PropertyNames;
import io.github.singledp.service.files.RouteFile;
import io.github.singledp.service.plant.Neighbours;
import io.github.singledp.service.plant.Plan;
import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.support.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.camel.CamelContext;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.spi.Resource;
import org.apache.camel.util.ObjectHelper;

/** Finds what a start would refuse, in a Camel context that is set up as for running, and never started. */
public final class Validation {
    private static final int MOST_TRIALS = 200;

    private Validation() {}

    public static void check(Configuration files, Faults faults) {
        try (Trial trial = withPropertiesThatWork(files, faults)) {
            CamelContext camel = trial.main.getCamelContext();
            Neighbours neighbours = new Neighbours();
            new RouteCheck(files, trial.main, camel, neighbours, faults).check();
            Settings settings = new Settings(camel);
            Plan.of(files, camel, settings, neighbours, faults);
            PageSettings.of(files, settings, faults);
            if (faults.count() == 0) {
                checkTogether(files, faults);
            }
        }
    }

    /** Finds what no single entry has, such as two routes with one id. */
    private static void checkTogether(Configuration files, Faults faults) {
        if (files.routeFiles().isEmpty() && files.plantSource() != null) {
            return;
        }
        try (Trial all = Trial.of(
                files.routeFiles().stream().map(RouteFile::resource).toList(), CamelMain.propertiesOf(files))) {
            Service.requireWork(files, all.main);
        } catch (RuntimeException e) {
            faults.add(
                    files.routeFiles().stream()
                            .findFirst()
                            .map(file -> file.source().at(1))
                            .orElse(files.placeOf("")),
                    Failure.oneLine(e));
        }
    }

    /** Camel stops at the first property that it refuses, and seldom says which. So they are then added one by one. */
    private static Trial withPropertiesThatWork(Configuration files, Faults faults) {
        Properties all = CamelMain.propertiesOf(files);
        try {
            return Trial.of(List.of(), all);
        } catch (RuntimeException | NoClassDefFoundError refused) {
            List<String> doubtful = all.stringPropertyNames().stream()
                    .filter(key -> key.startsWith(PropertyNames.CAMEL))
                    .sorted()
                    .toList();
            Properties sound = (Properties) all.clone();
            doubtful.forEach(sound::remove);
            Map<String, Throwable> failures =
                    addEach(doubtful.stream().limit(MOST_TRIALS).toList(), all, sound);
            // One may need a bean that comes after it.
            addEach(List.copyOf(failures.keySet()), all, sound)
                    .forEach((key, failure) ->
                            faults.add(files.placeOf(key), explain(key, all.getProperty(key, ""), failure)));
            if (faults.count() == 0) {
                faults.add(files.placeOf(""), Failure.oneLine(refused));
            }
            return Trial.of(List.of(), sound);
        }
    }

    private static Map<String, Throwable> addEach(List<String> keys, Properties from, Properties sound) {
        Map<String, Throwable> failures = new LinkedHashMap<>();
        for (String key : keys) {
            sound.setProperty(key, from.getProperty(key));
            try {
                Trial.of(List.of(), sound).close();
            } catch (RuntimeException | NoClassDefFoundError e) {
                sound.remove(key);
                failures.put(key, e);
            }
        }
        return failures;
    }

    private static String explain(String key, String value, Throwable failure) {
        PropertyBindingException binding = ObjectHelper.getException(PropertyBindingException.class, failure);
        String why = Failure.oneLine(AddedClasspath.withCure(failure));
        if ((binding != null && binding.getCause() == null) || why.startsWith("Error configuring property")) {
            return "Camel has no property " + key + "; "
                    + PropertyNames.didYouMean(key, "check its spelling, or add the component's jar with --classpath");
        }
        if (PropertiesFile.isSecret(key) && !why.contains("the environment variable")) {
            return key + " is refused; check its value";
        }
        return why.contains(key) ? why : key + ": " + (value.contains("@") ? why.replace(value, "...") : why);
    }

    private record Trial(CamelMain main) implements AutoCloseable {
        static Trial of(List<Resource> routes, Properties properties) {
            Trial trial = new Trial(new CamelMain());
            try {
                trial.main.prepare("singledp-check", routes, (Properties) properties.clone(), new StopRequest());
                return trial;
            } catch (RuntimeException | NoClassDefFoundError e) {
                trial.close();
                throw e;
            }
        }

        @Override
        public void close() {
            main.stop();
        }
    }
}
