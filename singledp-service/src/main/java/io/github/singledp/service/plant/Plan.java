// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.plant;

import io.github.singledp.gateway.internal.settings.Settings;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.PlantFile;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.camel.CamelContext;

/** What a plant file asks for, once it is checked. */
public record Plan(List<PlannedController> controllers, List<User> users) {
    public static final Plan NONE = new Plan(List.of(), List.of());

    /** Opens no port, connection or store. A controller that has a fault is left out. */
    public static Plan of(
            Configuration files, CamelContext camel, Settings settings, Neighbours neighbours, Faults faults) {
        PlantFile plant = files.plant();
        ControllerCheck check = new ControllerCheck(camel, settings, plant.defaults(), neighbours, faults);
        List<PlannedController> controllers = plant.controllers().stream()
                .flatMap(entry -> check.plan(entry).stream())
                .toList();
        Set<Template> inUse = new HashSet<>(files.templatesOfRoutes());
        plant.controllers().forEach(entry -> inUse.addAll(entry.to()));
        new SettingsCheck(files, camel, settings, faults).check(inUse);
        return new Plan(controllers, User.allOf(plant.users(), settings, faults));
    }
}
