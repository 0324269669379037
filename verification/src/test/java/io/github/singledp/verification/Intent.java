package io.github.singledp.verification;

import io.github.singledp.CommandResult;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;

/**
 * A random command, with what it means to the simulated device. It is written without the component's tables.
 *
 * @param allowed the changes that it may cause, each at most once
 * @param fulfilled whether the device is as a successful result claims
 */
record Intent(String json, int zone, Set<Change> allowed, Predicate<CommandResult> fulfilled) {
    static final int SETPOINT = 0x21;
    private static final int XP = 0x40;

    /** Without Rd_Inp no takeover can see an evacuation, or an SSC's tuning, so such a station is asked for neither. */
    static Intent random(Unit unit, boolean servesReadInputs, Random random) {
        int zone = 1 + random.nextInt(unit.zones);
        boolean single = unit.zones == 1;
        boolean flag = random.nextBoolean();
        int choice = random.nextInt(10);
        if (choice < 3) {
            return write(unit, zone, SETPOINT, (400 + random.nextInt(4400)) / 10.0, random.nextInt(4) == 0);
        }
        if (choice == 3) {
            return write(unit, zone, XP, random.nextInt(500) / 10.0, flag);
        }
        if (choice == 4) {
            return mode(
                    unit,
                    zone,
                    "'write':'on','value':" + flag,
                    Mode.ON,
                    flag,
                    new Change.OfMode(zone, Mode.COOLING_DOWN, false));
        }
        if (choice == 5) {
            return mode(unit, zone, "'write':'secondSetpoint','value':" + flag, Mode.SECOND_SETPOINT, flag);
        }
        if (choice == 6 && (servesReadInputs || !unit.model.name().equals("ssc"))) {
            return mode(unit, zone, flag ? "'action':'autotune'" : "'action':'abortAutotune'", Mode.TUNING, flag);
        }
        if (choice == 7 && single && servesReadInputs) {
            return random.nextInt(4) == 0
                    ? mode(unit, zone, "'action':'evacuate'", Mode.EVACUATING, true)
                    : coolDown(unit, flag);
        }
        return new Intent(
                "{'read':'0x40','zone':" + zone + "}",
                zone,
                Set.of(),
                result -> result.value() instanceof BigDecimal value
                        && value.doubleValue() == unit.device.parameter(zone, XP));
    }

    /** Cancelling asks the unit to run on, which it briefly does even if the cool-down has ended in that very cycle. */
    private static Intent coolDown(Unit unit, boolean active) {
        Change[] alongside = active
                ? new Change[0]
                : new Change[] {new Change.OfMode(1, Mode.ON, true), new Change.OfMode(1, Mode.ON, false)};
        Intent intent = mode(unit, 1, "'write':'coolDown','value':" + active, Mode.COOLING_DOWN, active, alongside);
        // A unit that has cooled down and is off has done what was asked.
        return new Intent(
                intent.json, 1, intent.allowed, intent.fulfilled.or(result -> active && !unit.device.is(1, Mode.ON)));
    }

    private static Intent write(Unit unit, int zone, int code, double value, boolean persist) {
        Set<Change> allowed = new HashSet<>(Set.of(new Change.OfParameter(zone, code, value)));
        if (persist || (code == SETPOINT && unit.model.name().startsWith("r2"))) {
            allowed.add(new Change.Stored(zone, code));
        }
        return new Intent(
                "{'write':'0x%x','value':%s,'zone':%d,'persist':%b}".formatted(code, value, zone, persist),
                zone,
                allowed,
                result -> unit.device.parameter(zone, code) == value);
    }

    private static Intent mode(Unit unit, int zone, String command, Mode mode, boolean active, Change... alongside) {
        Set<Change> allowed = new HashSet<>(Set.of(alongside));
        allowed.add(new Change.OfMode(zone, mode, active));
        return new Intent(
                "{" + command + ",'zone':" + zone + "}", zone, allowed, result -> unit.device.is(zone, mode) == active);
    }
}
