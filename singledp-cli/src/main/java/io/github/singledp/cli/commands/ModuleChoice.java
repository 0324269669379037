package io.github.singledp.cli.commands;

import io.github.singledp.Action;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.util.List;

/** Picks the parameter module, which has no process outputs, unless only the process image can do the job. */
final class ModuleChoice {
    private ModuleChoice() {}

    static ModuleKind forNames(Model model, List<String> names) {
        return pick(names.stream()
                .flatMap(name -> Switch.named(name).stream())
                .anyMatch(which -> model.switches().contains(which) && lacks(model, which.toString())));
    }

    static ModuleKind forAction(Model model, String name) {
        return pick(model.actions().stream()
                .anyMatch(action -> action.toString().equalsIgnoreCase(name) && lacks(model, parameterFor(action))));
    }

    private static String parameterFor(Action action) {
        return switch (action) {
            case AUTOTUNE, ABORT_AUTOTUNE -> Switch.AUTOTUNING.toString();
            case EVACUATE -> Switch.EVACUATING.toString();
            case CLEAR_ERRORS -> Parameter.RESET_ERRORS;
        };
    }

    private static boolean lacks(Model model, String parameter) {
        return model.parameters().find(parameter).isEmpty();
    }

    private static ModuleKind pick(boolean needsImage) {
        return needsImage ? ModuleKind.COMBINED : ModuleKind.PARAMETER;
    }
}
