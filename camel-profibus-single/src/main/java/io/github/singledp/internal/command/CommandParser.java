// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Action;
import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.internal.model.Switch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks the form and names of the commands for one controller. */
public final class CommandParser {
    public static final int MOST_COMMANDS = 2048;
    private static final List<String> VERBS = List.of("read", "write", "action");

    private final Vocabulary vocabulary;
    private final int zones;
    private final Permissions permissions;

    public CommandParser(Model model, int zones, Permissions permissions) {
        this.vocabulary = new Vocabulary(model);
        this.zones = zones;
        this.permissions = permissions;
    }

    /** Checks a body that holds one command or an array of them. */
    public ParsedBody parse(@Nullable Object body) {
        try {
            Object plain = Bodies.plain(body);
            if (!(plain instanceof Collection<?> elements)) {
                return check(Collections.singletonList(plain), false);
            }
            if (elements.size() > MOST_COMMANDS) {
                throw Refusal.invalid(
                        "the batch has " + elements.size() + " commands; split it into parts of at most 2,048");
            }
            return check(elements, true);
        } catch (Refusal refusal) {
            return rejected(refusal);
        }
    }

    /** Checks a body that is just the value for this parameter. */
    public ParsedBody parseValue(@Nullable Object body, String parameter, @Nullable Integer zone) {
        Map<String, @Nullable Object> command = new HashMap<>();
        command.put("write", parameter);
        command.put("zone", zone);
        try {
            command.put("value", Bodies.plain(body));
        } catch (Refusal refusal) {
            return rejected(refusal);
        }
        return check(List.of(command), false);
    }

    /** The verdict on a body that is refused whole. */
    public static ParsedBody rejected(Refusal refusal) {
        return new ParsedBody.Rejected(List.of(failure(null, refusal)), List.of(), false);
    }

    private ParsedBody check(Collection<?> elements, boolean isArray) {
        Refusal skipped = new Refusal(Reason.SKIPPED, "not run, because another command of the batch is invalid");
        List<ParsedCommand> commands = new ArrayList<>();
        List<CommandResult> resultsIfRejected = new ArrayList<>();
        List<CommandResult> ofWrites = new ArrayList<>();
        boolean isValid = true;
        boolean hasAllZones = false;
        for (Object element : elements) {
            Object id = null;
            String written = null;
            try {
                Fields fields = fieldsOf(element);
                id = fields.idIfValid();
                written = fields.asTyped("write", "action");
                hasAllZones |= fields.isAll("zone");
                for (ParsedCommand command : commands(fields)) {
                    commands.add(command);
                    resultsIfRejected.add(command.failed(skipped));
                    if (written != null) {
                        ofWrites.add(command.failed(skipped));
                    }
                }
            } catch (Refusal refusal) {
                isValid = false;
                if (written != null) {
                    ofWrites.add(new CommandResult(
                            false, id, written, null, null, null, refusal.reason(), refusal.getMessage()));
                }
                resultsIfRejected.add(failure(id, refusal));
            }
            if (commands.size() > MOST_COMMANDS) {
                return rejected(Refusal.invalid("with one for each zone, the batch has over 2,048 commands; split it"));
            }
        }
        return isValid
                ? new ParsedBody.Accepted(commands, isArray || hasAllZones)
                : new ParsedBody.Rejected(resultsIfRejected, ofWrites, isArray || hasAllZones);
    }

    private static CommandResult failure(@Nullable Object id, Refusal refusal) {
        return new CommandResult(false, id, null, null, null, null, refusal.reason(), refusal.getMessage());
    }

    private static Fields fieldsOf(@Nullable Object element) {
        if (element instanceof Command typed) {
            return new Fields(typed.toMap());
        }
        if (element instanceof Map<?, ?> map) {
            return new Fields(map);
        }
        throw Refusal.invalid(
                "a command is an object such as {\"read\": \"setpoint1\"}, not " + Refusal.quote(element));
    }

    private List<ParsedCommand> commands(Fields fields) {
        List<String> verbs = VERBS.stream().filter(fields::has).toList();
        if (verbs.size() != 1) {
            throw Refusal.invalid("a command needs exactly one of the keys " + VERBS);
        }
        String verb = verbs.get(0);
        fields.allowOnly(
                verb,
                verb.equals("write")
                        ? List.of(verb, "value", "zone", "persist", "id", "expires")
                        : List.of(verb, "zone", "id", "expires"));
        String name = fields.name(verb);
        Action action = verb.equals("action") ? vocabulary.action(name) : null;
        Operation operation =
                action != null ? operation(action) : verb.equals("read") ? read(name) : write(name, fields);
        Optional<Parameter> parameter = vocabulary.model().parameters().find(name);
        String subject = vocabulary.subject(name);
        boolean isDeviceWide = parameter.map(Parameter::deviceWide).orElse(false);
        Operation permitted = permissions.apply(subject, operation);
        List<Integer> numbers = zonesOf(fields, subject, isDeviceWide);
        return numbers.stream()
                .map(zone -> new ParsedCommand(
                        fields.id(), subject, action, zone, fields.time("expires"), permitted, zone > numbers.get(0)))
                .toList();
    }

    /** What exists once for all zones is written once. */
    private List<Integer> zonesOf(Fields fields, String subject, boolean isDeviceWide) {
        if (fields.isAll("zone")) {
            return IntStream.rangeClosed(1, isDeviceWide ? 1 : zones).boxed().toList();
        }
        if (fields.isNull("zone") && zones > 1 && !isDeviceWide) {
            throw Refusal.invalid(
                    "%s exists once per zone; add \"zone\", from 1 to %s, or \"all\"".formatted(subject, zones));
        }
        return List.of(fields.isNull("zone") ? 1 : fields.wholeNumber("zone", zones));
    }

    private static Operation operation(Action action) {
        return switch (action) {
            case AUTOTUNE -> new Operation.SetSwitch(Switch.AUTOTUNING, true, false);
            case ABORT_AUTOTUNE -> new Operation.SetSwitch(Switch.AUTOTUNING, false, false);
            case EVACUATE -> new Operation.SetSwitch(Switch.EVACUATING, true, false);
            case CLEAR_ERRORS -> new Operation.ClearErrors();
        };
    }

    private Operation read(String name) {
        if (vocabulary.isExternalTemperature(name)) {
            throw Refusal.invalid("externalTemperature can only be written; read temperature instead");
        }
        Optional<Switch> which = vocabulary.switchNamed(name);
        if (which.isPresent()) {
            return new Operation.Read(
                    which.get().toString(),
                    vocabulary.model().parameters().find(name).orElse(null));
        }
        Parameter parameter = vocabulary.parameter(name);
        return new Operation.Read(parameter.name(), parameter);
    }

    private Operation write(String name, Fields fields) {
        boolean persist = !fields.isNull("persist") && fields.flag("persist");
        Switch which = vocabulary.switchNamed(name).orElse(null);
        boolean external = vocabulary.isExternalTemperature(name);
        Parameter parameter = which != null || external ? null : vocabulary.parameter(name);
        if (!fields.has("value")) {
            throw Refusal.invalid("a write needs the key 'value'");
        }
        if (parameter != null) {
            if (!parameter.writable()) {
                throw new Refusal(Reason.READ_ONLY, parameter.name() + " can only be read");
            }
            return new Operation.Write(parameter, fields.number("value"), persist);
        }
        if (which == Switch.EVACUATING) {
            throw new Refusal(Reason.READ_ONLY, "evacuating can only be read; use {\"action\": \"evacuate\"}");
        }
        if (persist
                && (which == null
                        || which.isOneShot()
                        || vocabulary.model().parameters().find(name).isEmpty())) {
            throw Refusal.invalid(Refusal.quote(name) + " cannot be stored; leave out 'persist'");
        }
        return which != null
                ? new Operation.SetSwitch(which, fields.flag("value"), persist)
                : new Operation.SetExternalTemperature(fields.isNull("value") ? null : fields.number("value"));
    }
}
