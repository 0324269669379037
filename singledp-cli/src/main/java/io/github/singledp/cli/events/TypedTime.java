// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.events;

import static java.util.Objects.requireNonNull;

import io.github.singledp.service.support.Failure;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A moment in the past, as people type it. */
public final class TypedTime {
    private static final Pattern AGO = Pattern.compile("(\\d{1,6}) ?(s|m|min|h|d)");
    private static final Map<String, ChronoUnit> UNITS = Map.of(
            "s",
            ChronoUnit.SECONDS,
            "m",
            ChronoUnit.MINUTES,
            "min",
            ChronoUnit.MINUTES,
            "h",
            ChronoUnit.HOURS,
            "d",
            ChronoUnit.DAYS);

    private TypedTime() {}

    /** A time of day means the last one up to {@code latest}. Without an offset, it is local time. */
    public static ZonedDateTime parse(String flag, String typed, ZonedDateTime now, ZonedDateTime latest) {
        String text = typed.strip().replaceFirst("^(\\d:)", "0$1").replaceFirst("^(\\d{4}-\\d\\d-\\d\\d) ", "$1T");
        Matcher ago = AGO.matcher(text);
        try {
            if (ago.matches()) {
                return now.minus(Duration.of(Long.parseLong(ago.group(1)), requireNonNull(UNITS.get(ago.group(2)))));
            }
            if (text.matches("\\d\\d:.*")) {
                LocalTime time = LocalTime.parse(text);
                return latest.with(time).isAfter(latest) ? latest.minusDays(1).with(time) : latest.with(time);
            }
            if (text.matches("\\d{4}-\\d\\d-\\d\\d(T[\\d:.]+)?")) {
                return LocalDateTime.parse(text.contains("T") ? text : text + "T00:00")
                        .atZone(now.getZone());
            }
            return OffsetDateTime.parse(text).atZoneSameInstant(now.getZone());
        } catch (DateTimeException e) {
            throw new Failure(
                    flag + " takes 8h, 22:00, 2026-12-20 22:00 or 2026-12-20T21:00:00Z, not '" + typed + "'", e);
        }
    }
}
