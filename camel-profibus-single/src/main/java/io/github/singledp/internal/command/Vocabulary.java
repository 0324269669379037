// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Action;
import io.github.singledp.Reason;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Spelling;
import io.github.singledp.internal.model.Switch;
import java.util.Optional;
import java.util.stream.Stream;

/** The names that commands for one model may use. */
public record Vocabulary(Model model) {
    /** The parameter of this name or code. Throws a {@link Refusal} that suggests the nearest name. */
    public Parameter parameter(String nameOrCode) {
        return model.parameters().find(nameOrCode).orElseThrow(() -> unknown(nameOrCode));
    }

    /** The proper name of the parameter, switch or action that is meant. Throws a {@link Refusal} if there is none. */
    public String subject(String nameOrCode) {
        return model.actions().stream()
                .map(Action::toString)
                .filter(nameOrCode::equalsIgnoreCase)
                .findFirst()
                .or(() -> switchNamed(nameOrCode).map(Switch::toString))
                .orElseGet(() -> isExternalTemperature(nameOrCode)
                        ? Operation.EXTERNAL_TEMPERATURE
                        : parameter(nameOrCode).name());
    }

    /** Whether {@link #subject} finds it. */
    public boolean knows(String nameOrCode) {
        return subjects().anyMatch(nameOrCode::equalsIgnoreCase)
                || model.parameters().find(nameOrCode).isPresent();
    }

    /** The proper names of all that can be written or done. */
    public Stream<String> subjects() {
        return Stream.concat(valueNames(), model.actions().stream().map(Action::toString));
    }

    private Stream<String> valueNames() {
        return Stream.of(
                        model.parameters().all().stream().map(Parameter::name),
                        model.switches().stream().sorted().map(Switch::toString),
                        Stream.of(Operation.EXTERNAL_TEMPERATURE).filter(this::isExternalTemperature))
                .flatMap(names -> names);
    }

    /** The switch that this name or code means, if any. */
    Optional<Switch> switchNamed(String nameOrCode) {
        String name = model.parameters().find(nameOrCode).map(Parameter::name).orElse(nameOrCode);
        return Switch.named(name).filter(model.switches()::contains);
    }

    boolean isExternalTemperature(String name) {
        return name.equalsIgnoreCase(Operation.EXTERNAL_TEMPERATURE)
                && model.modules().contains(ModuleKind.EXTENDED);
    }

    Action action(String name) {
        return model.actions().stream()
                .filter(action -> action.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Refusal.invalid("the %s has no action %s; it has %s"
                        .formatted(model.name(), Refusal.quote(name), model.actions())));
    }

    private Refusal unknown(String name) {
        String nearest = Spelling.nearest(name, valueNames().toList());
        String hint = name.isEmpty() || Character.isDigit(name.charAt(0))
                ? "codes look like 0x40, and 'singledp parameters " + model.name() + "' lists them"
                : nearest.equalsIgnoreCase(name)
                        ? "it is a value of the process image"
                        : "did you mean '" + nearest + "'?";
        return new Refusal(
                Reason.UNKNOWN_PARAMETER,
                "the %s has no parameter %s; %s".formatted(model.name(), Refusal.quote(name), hint));
    }
}
