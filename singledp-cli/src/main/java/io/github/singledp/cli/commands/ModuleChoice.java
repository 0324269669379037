// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.internal.tools.ParameterCatalog;
import java.util.List;
import java.util.Locale;

/** The module for a command: the parameter module, which has no process outputs, unless only the image can do the job. */
enum ModuleChoice {
    PARAMETER,
    COMBINED;

    static ModuleChoice forNames(ParameterCatalog model, List<String> names) {
        return names.stream().anyMatch(model::switchNeedsImage) ? COMBINED : PARAMETER;
    }

    static ModuleChoice forAction(ParameterCatalog model, String name) {
        return model.actionNeedsImage(name) ? COMBINED : PARAMETER;
    }

    /** As the option {@code module} has it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
