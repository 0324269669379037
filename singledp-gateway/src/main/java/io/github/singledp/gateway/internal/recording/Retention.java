// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.gateway.internal.outbox.Note;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Deletes what is older than {@code plant.keepDays}, but nothing that is old only by a clock that has jumped. */
final class Retention {
    private static final Duration PERIOD = Duration.ofHours(1);
    private static final Duration RETRY = Duration.ofSeconds(10);

    /** A plant's holidays. After a longer time without records, a wrong clock is as likely. */
    private static final Duration LONGEST_PAUSE = Duration.ofDays(60);

    /** A full disk explains a longer one, but not a clock that is a year ahead. */
    private static final Duration LONGEST_FAILURE = Duration.ofDays(300);

    /** The first images are a little older than their recorder. */
    private static final Duration HEAD_START = Duration.ofMinutes(1);

    private static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

    /** How the recorder's last write went. */
    enum Writing {
        UNTRIED,
        WORKS,
        FAILS
    }

    private final Sink sink;
    private final Duration kept;
    private final Note note;
    private final QuietLog log;
    private final Jumps jumps;
    private final Instant start;
    private final Set<String> surveyed = new HashSet<>();

    /** When the lines had last recorded before the start, until it is known whether writing fails. */
    private final List<Instant> lastRecords = new ArrayList<>();

    /** The latest time that a record or the clock has shown. */
    private Instant latest = EARLIEST;

    private Instant lookedAt;
    private long lookedAtNanos;
    private long dueAtNanos;
    private boolean hasFailed;
    private boolean isNoted = true;
    private boolean hasWarned;

    Retention(Sink sink, Duration kept, Note note, QuietLog log, Instant now, long nanos) {
        this.sink = sink;
        this.kept = kept;
        this.note = note;
        this.log = log;
        this.jumps = new Jumps(note.read());
        this.start = now;
        this.lookedAt = now;
        this.lookedAtNanos = nanos;
        this.dueAtNanos = nanos;
    }

    /** Does a little of the work. To be called before each write, whose records would hide a gap, and while there is none. */
    void step(Set<String> lines, Writing writing, Instant now, long nanos) {
        followClock(now, nanos);
        boolean isUrgent = !hasFailed
                && (!surveyed.containsAll(lines) || (writing == Writing.FAILS && dueAtNanos - nanos > RETRY.toNanos()));
        if (lines.isEmpty() || (nanos - dueAtNanos < 0 && !isUrgent)) {
            return;
        }
        try {
            hasFailed = false;
            dueAtNanos = nanos;
            for (String line : lines) {
                survey(line, now);
            }
            if (writing != Writing.UNTRIED && delete(lines, writing, now)) {
                dueAtNanos = nanos + (writing == Writing.FAILS ? RETRY : PERIOD).toNanos();
            }
        } catch (IOException | RuntimeException e) {
            log.warn("cannot delete what is older than plant.keepDays (" + e
                    + "), and tries again; check the service's rights");
            hasFailed = true;
            dueAtNanos = nanos + RETRY.toNanos();
        }
    }

    private void followClock(Instant now, long nanos) {
        Instant expected = lookedAt.plusNanos(nanos - lookedAtNanos);
        lookedAt = now;
        lookedAtNanos = nanos;
        latest = latest.isAfter(expected) ? latest : expected;
        if (now.isBefore(expected.minus(Jumps.TOLERANCE))) {
            log.warn("the clock has gone back (from " + day(expected) + " to " + day(now)
                    + "), so records get that date; check the clock");
        } else if (now.isAfter(expected.plus(Jumps.TOLERANCE))) {
            // A clock that was behind and is set right has skipped nothing that the records do not cover.
            doubt(latest.isAfter(now.plus(Jumps.TOLERANCE)) ? expected : latest, now, Jumps.TOLERANCE);
        }
    }

    private void survey(String line, Instant now) throws IOException {
        if (surveyed.contains(line)) {
            return;
        }
        // For a new line in a large shared table, the second question would take very long.
        if (sink.newestDay(line, EARLIEST, start.minus(kept)).isPresent()) {
            sink.newestDay(line, EARLIEST, start.minus(HEAD_START))
                    .ifPresent(day -> lastRecords.add(startOf(day.plusDays(1))));
        }
        Optional<LocalDate> future = sink.newestDay(line, now.plus(Jumps.TOLERANCE.multipliedBy(2)), LATEST);
        future.ifPresent(day -> {
            latest = latest.isAfter(startOf(day)) ? latest : startOf(day);
            log.warn("the clock is behind the records (it says " + day(now) + ", and some are from " + day
                    + "); set the clock or, if it is right, remove those records, which plant.keepDays leaves alone");
        });
        surveyed.add(line);
    }

    private void doubt(Instant from, Instant to, Duration plausible) {
        Instant unexplained = jumps.unexplainedFrom(from, to);
        if (Duration.between(unexplained, to).compareTo(plausible) > 0) {
            jumps.add(unexplained, to);
            isNoted = false;
            hasWarned = false;
            dueAtNanos = lookedAtNanos;
        }
    }

    /** Returns whether all that is too old is gone. */
    private boolean delete(Set<String> lines, Writing writing, Instant now) throws IOException {
        lastRecords.forEach(last -> doubt(last, start, writing == Writing.FAILS ? LONGEST_FAILURE : LONGEST_PAUSE));
        lastRecords.clear();
        Instant cutOff = jumps.cutOff(now, kept);
        if (!hasWarned && cutOff.isBefore(now.minus(kept))) {
            hasWarned = true;
            log.warn("the clock may be wrong (it says " + day(now) + ", but by the records it is "
                    + day(cutOff.plus(kept)) + "), so plant.keepDays does not count the time between; check the clock."
                    + " If it is right, the old records stay for up to " + kept.toDays() + " more days");
        }
        remember();
        return sink.deleteBefore(cutOff, lines);
    }

    /** After a restart, the records that the wrong clock has dated would vouch for it. */
    private void remember() {
        try {
            if (!isNoted) {
                note.write(jumps.toString());
                isNoted = true;
            }
        } catch (IOException e) {
            log.warn("cannot note the jump of the clock (" + e + "); set the clock before the next start");
        }
    }

    private static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    private static Instant startOf(LocalDate day) {
        return day.atStartOfDay(ZoneOffset.UTC).toInstant();
    }
}
