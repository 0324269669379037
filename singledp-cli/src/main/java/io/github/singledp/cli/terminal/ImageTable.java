// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.terminal;

import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Zone;
import io.github.singledp.service.journal.Words;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Images as a table with one row per zone. */
public final class ImageTable {
    private ImageTable() {}

    public static Table of(List<ProcessImage> images) {
        Table table = new Table("ADDRESS", "MODEL", "ZONE", "TEMPERATURE", "SETPOINT", "OUTPUT", "STATE", "ALARMS");
        for (ProcessImage image : images) {
            if (image.quality() == Quality.OFFLINE) {
                table.add(image.address(), image.model(), null, null, null, null, "offline", image.reason());
            }
            for (Zone zone : image.zones()) {
                table.add(
                        image.address(),
                        image.model(),
                        zone.name() == null ? zone.zone() : zone.zone() + " " + zone.name(),
                        zone.temperature(),
                        zone.setpoint(),
                        zone.output(),
                        state(zone),
                        zone.alarms() == null
                                ? null
                                : zone.alarms().isEmpty()
                                        ? "none"
                                        : zone.alarms().stream()
                                                .map(Words::alarm)
                                                .collect(Collectors.joining(", ")));
            }
        }
        return table;
    }

    private static String state(Zone zone) {
        StringJoiner words = new StringJoiner(" ");
        note(words, zone.on(), true, "on");
        note(words, zone.on(), false, "off");
        note(words, zone.remote(), false, "local");
        note(words, zone.secondSetpoint(), true, "secondSetpoint");
        note(words, zone.autotuning(), true, "autotuning");
        note(words, zone.coolDown(), true, "coolDown");
        note(words, zone.evacuating(), true, "evacuating");
        note(words, zone.ramping(), true, "ramping");
        note(words, zone.setpointRejected(), true, "setpointRejected");
        return words.toString();
    }

    private static void note(StringJoiner words, @Nullable Boolean actual, boolean wanted, String word) {
        if (actual != null && actual == wanted) {
            words.add(word);
        }
    }
}
