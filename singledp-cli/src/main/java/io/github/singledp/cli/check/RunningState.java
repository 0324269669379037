// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.tools.Probe;
import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What process outputs could change, as far as parameters tell it: for each zone, values by name. */
record RunningState(Probe.Traits model, List<Map<String, Object>> zones) {
    private static final Set<Reason> LACKING = EnumSet.of(Reason.UNKNOWN_PARAMETER, Reason.NOT_POSSIBLE);
    private static final String OUTPUT = "output";
    private static final String SETPOINT = "setpoint1";
    private static final String ACTIVE_SETPOINT = "activeSetpoint";
    private static final BigDecimal FULL_COOLING = BigDecimal.valueOf(-100);

    /** Enough to count the zones. On slow firmware each further read takes a second. */
    static RunningState readSetpoints(Connection connection, Probe.Traits model) {
        return read(connection, model, List.of(SETPOINT));
    }

    /** Enough for {@link #atRisk} too. */
    static RunningState readBeforeTest(Connection connection, Probe.Traits model) {
        List<String> names = new ArrayList<>(kept(model).toList());
        if (!names.contains("secondSetpoint")) {
            names.add(ACTIVE_SETPOINT);
        }
        if (model.coolsDown()) {
            names.add(OUTPUT);
        }
        return read(connection, model, names);
    }

    static RunningState readAfterTest(Connection connection, Probe.Traits model) {
        return read(connection, model, kept(model).toList());
    }

    /** Reads zone after zone, until the controller answers that it has no such zone. */
    private static RunningState read(Connection connection, Probe.Traits model, List<String> names) {
        List<Map<String, Object>> zones = new ArrayList<>();
        for (int zone = 1; zone <= model.mostZones(); zone++) {
            Map<String, Object> values = new HashMap<>();
            for (String name : names) {
                CommandResult result = connection.send(Command.read(name).inZone(zone));
                if (result.reason() == Reason.INVALID_COMMAND && zone > 1) {
                    return new RunningState(model, zones);
                }
                if (result.value() != null && result.ok()) {
                    values.put(name, result.value());
                } else if (name.equals(SETPOINT) || !LACKING.contains(result.reason())) {
                    throw new Failure("zone " + zone + " cannot be read: " + result.message());
                }
            }
            zones.add(values);
        }
        return new RunningState(model, zones);
    }

    private static Stream<String> kept(Probe.Traits model) {
        return Stream.concat(Stream.of(SETPOINT), model.switches().stream());
    }

    /** What the test of the process module might end, and could not put back. Null if the parameters show nothing. */
    @Nullable
    String atRisk() {
        for (int zone = 1; zone <= zones.size(); zone++) {
            Map<String, Object> values = zones.get(zone - 1);
            if (Objects.equals(values.get("autotuning"), true)) {
                return "zone " + zone + " is tuning";
            }
            if (values.get(OUTPUT) instanceof BigDecimal output && output.compareTo(FULL_COOLING) <= 0) {
                return "the controller cools at full output, which may be a cool-down";
            }
            if (!Objects.equals(values.get("on"), false)
                    && values.get(ACTIVE_SETPOINT) instanceof BigDecimal active
                    && active.compareTo(setpoint(zone)) != 0) {
                return "zone " + zone + " follows setpoint 2 or a ramp";
            }
        }
        return null;
    }

    BigDecimal setpoint(int zone) {
        return (BigDecimal) Objects.requireNonNull(zones.get(zone - 1).get(SETPOINT));
    }

    /** One entry for each setpoint or switch that is no longer as here. */
    List<String> changesIn(RunningState later) {
        List<String> changes = new ArrayList<>();
        for (int zone = 1; zone <= zones.size(); zone++) {
            for (String name : kept(model).toList()) {
                Object was = zones.get(zone - 1).get(name);
                Object is =
                        zone <= later.zones.size() ? later.zones.get(zone - 1).get(name) : null;
                if (!Objects.equals(was, is)) {
                    changes.add("%s of zone %s was %s and is %s".formatted(name, zone, was, is));
                }
            }
        }
        return changes;
    }
}
