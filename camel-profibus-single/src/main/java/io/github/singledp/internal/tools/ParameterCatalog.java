// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.tools;

import io.github.singledp.Action;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.Vocabulary;
import io.github.singledp.internal.control.channel.Decimals;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** For {@code backup}, and the other commands that read and write by name: what one model has. */
public final class ParameterCatalog {
    private final Model model;

    /** Throws an {@link IllegalArgumentException} that suggests a model. */
    public ParameterCatalog(String model) {
        this.model = Models.named(model);
    }

    public String name() {
        return model.name();
    }

    public int mostZones() {
        return model.mostZones();
    }

    public boolean isMultizone() {
        return model.isMultizone();
    }

    /** In the order of their codes. */
    public List<Parameter> all() {
        return model.parameters().all();
    }

    /** Every parameter of the first zones, by zone and then by code. */
    public List<ZoneParameter> inZones(int zones) {
        return IntStream.rangeClosed(1, zones)
                .boxed()
                .flatMap(zone -> all().stream().map(each -> new ZoneParameter(zone, each)))
                .toList();
    }

    public Optional<Parameter> find(String nameOrCode) {
        return model.parameters().find(nameOrCode);
    }

    /** Throws an {@link IllegalArgumentException} that suggests a name. */
    public Parameter get(String nameOrCode) {
        try {
            return new Vocabulary(model).parameter(nameOrCode);
        } catch (Refusal unknown) {
            throw new IllegalArgumentException(unknown.getMessage(), unknown);
        }
    }

    /** Whether a command may name it, as a parameter, switch or action. */
    public boolean knows(String nameOrCode) {
        return new Vocabulary(model).knows(nameOrCode);
    }

    /** Whether it is a switch of this model that no parameter stands for. */
    public boolean switchNeedsImage(String name) {
        return Switch.named(name).filter(model.switches()::contains).isPresent()
                && find(name).isEmpty();
    }

    /** Whether it is an action of this model that no parameter stands for. */
    public boolean actionNeedsImage(String name) {
        return model.actions().stream()
                .anyMatch(action -> action.toString().equalsIgnoreCase(name)
                        && find(parameterFor(action)).isEmpty());
    }

    private static String parameterFor(Action action) {
        return switch (action) {
            case AUTOTUNE, ABORT_AUTOTUNE -> Switch.AUTOTUNING.toString();
            case EVACUATE -> Switch.EVACUATING.toString();
            case CLEAR_ERRORS -> Parameter.RESET_ERRORS;
        };
    }

    /** Why a write would refuse this value for a parameter with so many decimal places. Empty if it fits. */
    public static Optional<String> misfit(String label, BigDecimal value, int places) {
        try {
            Decimals.fit(label, value, places);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal.getMessage());
        }
    }
}
