// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.verification.Codes.HIGHEST;
import static io.github.singledp.verification.Codes.KEY_LOCK;
import static io.github.singledp.verification.Codes.LOWEST;
import static io.github.singledp.verification.Codes.ON;
import static io.github.singledp.verification.Codes.SECOND_SETPOINT;
import static io.github.singledp.verification.Codes.SETPOINT;
import static io.github.singledp.verification.Codes.TEMPERATURE;
import static io.github.singledp.verification.Codes.UNIT;
import static io.github.singledp.verification.Codes.XP;

import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * A command, with what it means to the simulated device. It is written without the component's tables.
 *
 * @param allowed the changes that it may cause, each at most once
 * @param fulfilled whether the device is as a successful result claims
 * @param lease null unless it writes the external temperature
 */
record Intent(String json, Set<Change> allowed, BooleanSupplier fulfilled, Lease lease) {
    /** Null degrees give control back to the sensor. */
    record Lease(Double degrees) {}

    Intent(String json, Set<Change> allowed, BooleanSupplier fulfilled) {
        this(json, allowed, fulfilled, null);
    }

    boolean switchesOff() {
        return json.contains("'on','value':false");
    }

    /** Without Rd_Inp no takeover can see an evacuation, a cool-down or an SSC's tuning, so none is asked for. */
    static Intent random(Unit unit, Traits traits, Random random) {
        Draw draw = new Draw(unit, 1 + random.nextInt(unit.zones), random);
        boolean single = !unit.model.isMultizone();
        boolean flag = random.nextBoolean();
        return switch (random.nextInt(20)) {
            case 0, 1, 2, 3, 4 -> draw.setpoint();
            case 5, 6 -> draw.setting();
            case 7 -> draw.limit();
            case 8 -> random.nextInt(3) == 0 ? draw.unitOfMeasure() : draw.setting();
            case 9, 10 -> draw.on(flag);
            case 11 -> draw.mode("'write':'secondSetpoint','value':" + flag, Mode.SECOND_SETPOINT, flag);
            case 12 -> single ? draw.singleMode(flag) : draw.write(0x8B, random.nextInt(3));
            case 13 ->
                traits.showsStatus() || !unit.model.name().equals("ssc")
                        ? draw.mode(flag ? "'action':'autotune'" : "'action':'abortAutotune'", Mode.TUNING, flag)
                        : draw.read();
            case 14 -> !single ? draw.clearErrors() : traits.showsStatus() ? draw.shutDown(flag) : draw.read();
            case 15 ->
                unit.model.name().equals("ssc")
                        ? draw.externalTemperature(flag ? null : Double.valueOf(20 + random.nextInt(100)))
                        : draw.read();
            default -> draw.read();
        };
    }

    private Intent allowing(Change... more) {
        Set<Change> all = new HashSet<>(allowed);
        all.addAll(List.of(more));
        return new Intent(json, all, fulfilled);
    }

    record Draw(Unit unit, int zone, Random random) {
        private SimulatedController device() {
            return unit.device;
        }

        private Intent intent(String fields, Set<Change> allowed, BooleanSupplier fulfilled) {
            return new Intent("{" + fields + ",'zone':" + zone + "}", allowed, fulfilled);
        }

        /** Any value, the present one, or one within a degree of it or of the upper limit. */
        Intent setpoint() {
            double near = device().parameter(zone, random.nextBoolean() ? SETPOINT : HIGHEST);
            long tenths = switch (random.nextInt(6)) {
                case 0 -> Math.round(10 * device().parameter(zone, SETPOINT));
                case 1 -> Math.round(10 * near) - 9 + random.nextInt(19);
                case 2 -> 400 + random.nextInt(4400);
                default -> 10L * (40 + random.nextInt(400));
            };
            return write(SETPOINT, tenths / 10.0);
        }

        Intent setting() {
            return switch (random.nextInt(5)) {
                case 0 -> write(KEY_LOCK, random.nextInt(3));
                case 1 -> write(SECOND_SETPOINT, 21 + random.nextInt(18));
                case 2 -> write(unit.model.name().equals("sbc") ? 0x9E : 0x42, random.nextInt(300));
                default -> write(XP, random.nextInt(500) / 10.0);
            };
        }

        Intent limit() {
            boolean low = random.nextBoolean();
            double value = low ? List.of(0, 0, 20, 90).get(random.nextInt(4)) : 200 + 50 * random.nextInt(5);
            return write(low ? LOWEST : HIGHEST, value).allowing(new Change.OfParameter(zone, SETPOINT, value));
        }

        Intent unitOfMeasure() {
            return unit.model.isMultizone()
                    ? write(0x1A, random.nextInt(3))
                    : unit.model.name().equals("sbc") || random.nextBoolean()
                            ? write(UNIT, random.nextInt(3))
                            : write(0xE5, random.nextInt(2));
        }

        Intent write(int code, double value) {
            return write(code, value, random.nextInt(3) == 0);
        }

        Intent write(int code, double value, boolean persist) {
            Set<Change> allowed = new HashSet<>(Set.of(new Change.OfParameter(zone, code, value)));
            if (persist || (code == SETPOINT && unit.model.name().startsWith("r2") && unit.module.hasImage())) {
                allowed.add(new Change.Stored(zone, code));
            }
            return intent(
                    "'write':'0x%x','value':%s,'persist':%b".formatted(code, value, persist),
                    allowed,
                    () -> device().parameter(zone, code) == value && (!persist || isStored(code, value)));
        }

        private boolean isStored(int code, double value) {
            return Objects.equals(device().stored(zone, code), value);
        }

        Intent on(boolean active) {
            boolean persist = random.nextInt(6) == 0;
            Intent intent = mode("'write':'on','value':" + active + ",'persist':" + persist, Mode.ON, active)
                    .allowing(new Change.OfMode(zone, Mode.COOLING_DOWN, false));
            return persist
                    ? new Intent(
                                    intent.json,
                                    intent.allowed,
                                    () -> intent.fulfilled.getAsBoolean() && isStored(ON, active ? 1 : 0))
                            .allowing(new Change.Stored(zone, ON))
                    : intent;
        }

        Intent singleMode(boolean active) {
            return unit.model.name().equals("sbc") || random.nextBoolean()
                    ? mode("'write':'leakStop','value':" + active, Mode.LEAK_STOP, active)
                    : mode("'write':'externalSensor','value':" + active, Mode.EXTERNAL_SENSOR, active);
        }

        Intent shutDown(boolean active) {
            if (random.nextInt(4) == 0) {
                return mode("'action':'evacuate'", Mode.EVACUATING, true);
            }
            Intent intent = mode("'write':'coolDown','value':" + active, Mode.COOLING_DOWN, active);
            // A unit that has cooled down and is off has done what was asked. Cancelling asks it to run on, which it
            // does even if the cool-down has ended at that very moment.
            return active
                    ? new Intent(
                            intent.json,
                            intent.allowed,
                            () -> intent.fulfilled.getAsBoolean() || !device().is(1, Mode.ON))
                    : intent.allowing(new Change.OfMode(1, Mode.ON, true));
        }

        Intent mode(String fields, Mode mode, boolean active) {
            return intent(
                    fields, Set.of(new Change.OfMode(zone, mode, active)), () -> device().is(zone, mode) == active);
        }

        Intent clearErrors() {
            return intent("'action':'clearErrors'", Set.of(), () -> !device().hasErrors(zone));
        }

        Intent externalTemperature(Double value) {
            return new Intent(
                    "{'write':'externalTemperature','value':" + value + "}",
                    Set.of(),
                    () -> Objects.equals(device().busTemperature(), value),
                    new Lease(value));
        }

        /** Its value is held against the device's history. */
        Intent read() {
            return intent("'read':'0x%x'".formatted(random.nextInt(3) == 0 ? TEMPERATURE : XP), Set.of(), () -> true);
        }
    }
}
