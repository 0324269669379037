// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.SimulatedController;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** What one simulated device is like, within all that the manuals and real bus chips allow. */
record Traits(Set<Habit> habits, boolean servesReadInputs, int loopMillis, int reactionMillis, int lag) {
    /** These keep a device offline for long, or rule out many commands. */
    private static final Set<Habit> RARE = Set.of(
            Habit.IGNORES_OPTIONAL_SERVICES,
            Habit.SEARCHES_BAUD_RATE,
            Habit.APPLIES_EMPTY_BUFFER,
            Habit.SHOWS_TENTHS_IN_CHANNEL);

    /** No master can work with these. */
    static final Set<Habit> HOPELESS = EnumSet.of(Habit.NAMES_NO_MASTER, Habit.IGNORES_UNLOCK);

    static Traits random(Random random) {
        Set<Habit> habits = EnumSet.noneOf(Habit.class);
        for (Habit habit : Habit.values()) {
            if (!HOPELESS.contains(habit) && random.nextInt(RARE.contains(habit) ? 10 : 4) == 0) {
                habits.add(habit);
            }
        }
        return new Traits(
                habits,
                random.nextInt(8) != 0,
                List.of(0, 0, 0, 5, 20, 50, 120, 300).get(random.nextInt(8)),
                random.nextBoolean() ? 0 : random.nextInt(251),
                random.nextInt(4));
    }

    void giveTo(SimulatedController device) {
        device.setHabits(habits);
        device.setServesReadInputs(servesReadInputs);
        device.setFirmwareLoop(Duration.ofMillis(loopMillis));
        device.setReactionTime(Duration.ofMillis(reactionMillis));
        device.setAnswerLag(lag);
    }

    /** The longest that the parameter channel takes for an answer, if a cycle of the bus takes up to 150 ms. */
    long roundTripNanos() {
        return Duration.ofMillis((lag + 2L) * (loopMillis + 150)).toNanos();
    }

    boolean has(Habit habit) {
        return habits.contains(habit);
    }

    /** Whether a master can see the status bits without sending outputs. */
    boolean showsStatus() {
        return servesReadInputs && !has(Habit.IGNORES_OPTIONAL_SERVICES) && !has(Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY);
    }
}
