// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;

/** The person at a controller's keypad, and the process behind it. They keep to what the safety page asks of them. */
record Operator(Referee referee, Random random, Consumer<String> notes) {

    /** {@code cutOff} is whether the cable has been cut for so long that the master must have noticed. */
    void act(boolean cutOff, VirtualTicker ticker) {
        SimulatedController device = referee.unit.device;
        int zone = 1 + random.nextInt(referee.unit.zones);
        int choice = random.nextInt(24);
        if (choice == 0) {
            disturbProcess(zone);
        } else if (device.isRemote()) {
            if (choice < 3) {
                note("operator: local", () -> device.setRemote(false));
            } else if (choice < 12) {
                endCoolDown(ticker);
            }
        } else if (choice < 4) {
            edit(zone);
        } else if (!leaveLocalMode() && cutOff && isReadAnewAfterTheGap()) {
            note("operator: remote, in the gap", () -> device.setRemote(true));
            referee.leftLocalModeInAGap();
        }
    }

    /** Returns whether that was safe. */
    boolean leaveLocalMode() {
        boolean safe = referee.isFollowedForAMoment();
        if (safe) {
            note("operator: remote", () -> referee.unit.device.setRemote(true));
        }
        return safe;
    }

    private boolean isReadAnewAfterTheGap() {
        return referee.unit.controller.publisher().offlineReason() != null
                && referee.unit.module.hasChannel()
                && referee.traits.showsStatus();
    }

    private void disturbProcess(int zone) {
        switch (random.nextInt(4)) {
            case 0 -> {
                // Without a temperature, nothing shows that the channel has another scale than the image.
                boolean broken = random.nextInt(3) == 0 && !referee.traits.has(Habit.SHOWS_TENTHS_IN_CHANNEL);
                note("sensor of zone " + zone, () -> referee.history.setSensorBroken(zone, broken));
            }
            case 1 -> {
                if (referee.unit.model.isMultizone()) {
                    note("errors in zone " + zone, () -> referee.unit.device.raiseErrors(zone));
                }
            }
            default -> note("alarm in zone " + zone, () -> referee.history.drawAlarm(zone, random));
        }
    }

    private void edit(int zone) {
        SimulatedController device = referee.unit.device;
        int choice = random.nextInt(referee.unit.model.isMultizone() ? 6 : 8);
        note("operator: edit " + choice + " in zone " + zone, () -> {
            switch (choice) {
                case 0, 1 -> device.setParameter(zone, Codes.SETPOINT, withinLimits(zone, 90 + random.nextInt(90)));
                case 2, 3 -> device.setMode(zone, Mode.ON, !device.is(zone, Mode.ON));
                case 4, 5 -> device.setMode(zone, Mode.SECOND_SETPOINT, !device.is(zone, Mode.SECOND_SETPOINT));
                case 6 -> device.setParameter(zone, Codes.UNIT, random.nextInt(3));
                default -> device.setParameter(zone, 0xE5, random.nextInt(2));
            }
        });
    }

    /** A keypad takes no other setpoint. */
    private double withinLimits(int zone, double setpoint) {
        return DeviceHistory.withinLimits(referee.unit, zone, setpoint);
    }

    /** Temperatures are pinned, so the cool-down's target is raised for a moment instead. */
    void endCoolDown(VirtualTicker ticker) {
        SimulatedController device = referee.unit.device;
        if (device.is(1, Mode.COOLING_DOWN)) {
            note("cool-down reaches its target", () -> {
                referee.coolDownEnds();
                device.setParameter(1, Codes.COOL_DOWN_TARGET, 400);
                ticker.sleepUntil(ticker.nanos() + 1);
                device.setParameter(1, Codes.COOL_DOWN_TARGET, 40);
            });
        }
    }

    /** Follows the advice of the offline reasons. */
    void removeObstacles() {
        SimulatedController device = referee.unit.device;
        String reason = Objects.toString(referee.unit.controller.publisher().offlineReason(), "");
        for (int each = 1; each <= referee.unit.zones; each++) {
            int zone = each;
            double setpoint = device.parameter(zone, Codes.SETPOINT);
            // Without Rd_Inp, equal setpoints would keep the master out for good, as they should.
            if (DeviceHistory.isSame(device.shown(zone, Codes.SETPOINT), device.shown(zone, Codes.SECOND_SETPOINT))) {
                note("operator: setpoint 2", () -> device.setParameter(zone, Codes.SECOND_SETPOINT, setpoint + 5));
            }
            if (reason.contains("rejects its setpoint") && device.isRemote()) {
                editInLocalMode(() -> device.setParameter(zone, Codes.SETPOINT, withinLimits(zone, setpoint)));
            }
        }
        if (referee.history.hasScaleMismatch()) {
            editInLocalMode(() -> device.setParameter(1, Codes.UNIT, 2));
        }
    }

    private void editInLocalMode(Runnable edit) {
        note("operator: local, to remove an obstacle", () -> referee.unit.device.setRemote(false));
        referee.disturb(edit);
    }

    private void note(String what, Runnable change) {
        notes.accept(what);
        referee.disturb(change);
    }
}
