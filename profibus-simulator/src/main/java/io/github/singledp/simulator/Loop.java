// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import static java.util.Map.entry;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One control loop: its settings, and a first-order thermal model. Values are in tenths. */
final class Loop {
    private static final double AMBIENT = 200;
    private static final double CONTROLLED_SECONDS = 8;
    private static final double IDLE_SECONDS = 120;
    private static final Map<Mode, Double> RUN_SECONDS = Map.of(Mode.TUNING, 20.0, Mode.EVACUATING, 5.0);
    private static final int COOL_DOWN_TARGET = 0x93;

    final int number;
    final Map<Integer, Integer> values = new HashMap<>();
    final Map<Integer, Integer> eeprom = new HashMap<>();
    final Set<Mode> modes = EnumSet.noneOf(Mode.class);
    private final Map<Mode, Double> secondsLeft = new EnumMap<>(Mode.class);
    double temperature;
    boolean temperatureHeld;
    boolean sensorBroken;
    int alarmBits;
    int errorBits;
    boolean setpointRefused;
    /** When that flag was last up. */
    long refusedAt = Long.MIN_VALUE;

    int lastControl;
    double secondsSinceCoolDown = Double.POSITIVE_INFINITY;
    /** The mode whose end switched the unit off. It stays off while the master holds that mode's bit. */
    @Nullable
    Mode endedBy;

    Loop(int number, int temperature, int setpoint) {
        this.number = number;
        this.temperature = temperature;
        values.putAll(Map.ofEntries(
                entry(Codes.SETPOINT, setpoint),
                entry(Codes.SECOND_SETPOINT, 300),
                entry(Codes.HIGHEST_SETPOINT, 4000),
                entry(COOL_DOWN_TARGET, 400),
                entry(0x40, 35),
                entry(0x41, 200),
                entry(0x42, 1000),
                entry(0x50, 50),
                entry(0x64, 1000),
                entry(0x69, 1000)));
        modes.add(Mode.ON);
    }

    int value(int code) {
        return values.getOrDefault(code, 0);
    }

    boolean is(Mode mode) {
        return modes.contains(mode);
    }

    /** Starting a timed mode again restarts it. */
    void set(Mode mode, boolean active) {
        if (!active) {
            modes.remove(mode);
            secondsLeft.remove(mode);
            return;
        }
        modes.add(mode);
        Double seconds = RUN_SECONDS.get(mode);
        if (seconds != null) {
            secondsLeft.put(mode, seconds);
        }
    }

    boolean allowsSetpoint(int tenths) {
        return tenths >= value(Codes.LOWEST_SETPOINT) && tenths <= value(Codes.HIGHEST_SETPOINT);
    }

    int nearestSetpoint(int tenths) {
        return Math.min(Math.max(tenths, value(Codes.LOWEST_SETPOINT)), value(Codes.HIGHEST_SETPOINT));
    }

    int activeSetpoint() {
        return value(is(Mode.SECOND_SETPOINT) ? Codes.SECOND_SETPOINT : Codes.SETPOINT);
    }

    int outputPercent() {
        if (!is(Mode.ON)) {
            return 0;
        }
        double holding = (temperature - AMBIENT) / 60;
        return is(Mode.COOLING_DOWN)
                ? -100
                : (int) Math.max(-99, Math.min(100, holding + activeSetpoint() - temperature));
    }

    void advance(double seconds) {
        secondsSinceCoolDown += seconds;
        if (!temperatureHeld) {
            double target = is(Mode.ON) && !is(Mode.COOLING_DOWN) ? activeSetpoint() : AMBIENT;
            double lag = is(Mode.ON) ? CONTROLLED_SECONDS : IDLE_SECONDS;
            temperature = target + (temperature - target) * Math.exp(-seconds / lag);
        }
        if (is(Mode.COOLING_DOWN) && temperature <= value(COOL_DOWN_TARGET)) {
            secondsSinceCoolDown = is(Mode.ON) ? 0 : secondsSinceCoolDown;
            end(Mode.COOLING_DOWN);
        }
        for (Mode mode : List.copyOf(secondsLeft.keySet())) {
            if (secondsLeft.merge(mode, -seconds, Double::sum) <= 0) {
                end(mode);
            }
        }
    }

    private void end(Mode mode) {
        set(mode, false);
        if (mode != Mode.TUNING) {
            set(Mode.ON, false);
            endedBy = mode;
        }
    }

    void powerCycle() {
        set(Mode.TUNING, false);
        set(Mode.EVACUATING, false);
        set(Mode.COOLING_DOWN, false);
        lastControl = 0;
        endedBy = null;
        setpointRefused = false;
    }
}
