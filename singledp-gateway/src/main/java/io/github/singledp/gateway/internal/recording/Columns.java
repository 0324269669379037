// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.Zone;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;

/** The values that the CSV files and the table spell alike. */
final class Columns {
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private Columns() {}

    /** As in JSON: UTC and of fixed width, so that it sorts as text. */
    static String time(Instant time) {
        return TIME.format(time);
    }

    static String alarms(Zone zone) {
        return zone.alarms() == null ? "" : String.join(" ", zone.alarms());
    }
}
