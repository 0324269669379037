// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Note;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import io.github.singledp.gateway.internal.recording.Retention.Writing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In virtual time, with keepDays=30 and a record for each of the last 29 days. */
class RetentionTest {
    private static final Duration KEPT = Duration.ofDays(30);
    private static final Duration DAY = Duration.ofDays(1);

    /** The true time of each record, by the time that it bears. */
    private final NavigableMap<Instant, Instant> records = new TreeMap<>();

    @TempDir
    private Path folder;

    private Instant trueTime = Instant.parse("2026-12-20T12:00:00Z");
    private Duration clockError = Duration.ZERO;
    private long nanos;
    private boolean refusesDeletion;
    private Retention retention;

    private final Sink sink = new Sink() {
        @Override
        public void write(List<Entry> part) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Optional<LocalDate> newestDay(String line, Instant from, Instant before) {
            return Optional.ofNullable(records.subMap(from, true, before, false).lastEntry())
                    .map(newest -> LocalDate.ofInstant(newest.getKey(), ZoneOffset.UTC));
        }

        @Override
        public boolean deleteBefore(Instant time, Set<String> lines) throws IOException {
            if (refusesDeletion) {
                throw new IOException("locked");
            }
            records.headMap(time).clear();
            return true;
        }
    };

    @BeforeEach
    void record() {
        IntStream.range(0, 29)
                .mapToObj(days -> trueTime.minus(Duration.ofDays(days).plusHours(1)))
                .forEach(time -> records.put(time, time));
    }

    private void start(Writing writing) {
        Note note = Note.in(folder.toString(), "clock", "test");
        retention = new Retention(sink, KEPT, note, new QuietLog("test"), trueTime.plus(clockError), nanos);
        step(Writing.UNTRIED);
        run(Duration.ofSeconds(1), writing);
    }

    private void step(Writing writing) {
        retention.step(Set.of("line"), writing, trueTime.plus(clockError), nanos);
    }

    private void run(Duration time, Writing writing) {
        trueTime = trueTime.plus(time);
        nanos += time.toNanos();
        if (writing == Writing.WORKS) {
            records.put(trueTime.plus(clockError), trueTime);
        }
        step(writing);
    }

    private void runDays(int days) {
        IntStream.range(0, days).forEach(day -> run(DAY, Writing.WORKS));
    }

    private Duration ageOfOldest() {
        return Duration.between(records.values().stream().sorted().findFirst().orElseThrow(), trueTime);
    }

    @ParameterizedTest
    @ValueSource(ints = {-3650, -400, -10, 62, 365, 3650})
    void aWrongClockDeletesNothingAtTheFirstStartNorAtTheNext(int days) {
        Set<Instant> before = Set.copyOf(records.keySet());
        clockError = Duration.ofDays(days);

        start(Writing.WORKS);
        run(Duration.ofHours(2), Writing.WORKS);
        start(Writing.WORKS);

        assertThat(records.keySet()).containsAll(before);
    }

    @ParameterizedTest
    @ValueSource(ints = {-3650, 2, 3650})
    void norDoesOneThatJumpsWhileTheGatewayRuns(int days) {
        Set<Instant> before = Set.copyOf(records.keySet());
        start(Writing.WORKS);

        clockError = Duration.ofDays(days);
        run(Duration.ofHours(2), Writing.WORKS);
        start(Writing.WORKS);

        assertThat(records.keySet()).containsAll(before);
    }

    @Test
    void underAClockThatStaysAheadRecordsGoAtTheirTrueAge() {
        clockError = Duration.ofDays(3650);
        start(Writing.WORKS);

        for (int day = 0; day < 70; day++) {
            runDays(1);
            assertThat(ageOfOldest()).isBetween(KEPT.minusDays(2), KEPT.plusDays(1));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {-3650, 3650})
    void onceTheClockIsSetRightDeletingGoesOnAsBefore(int days) {
        Instant oldest = records.firstKey();
        clockError = Duration.ofDays(days);
        start(Writing.WORKS);

        clockError = Duration.ZERO;
        run(Duration.ofHours(2), Writing.WORKS);
        assertThat(records).containsKey(oldest);
        runDays(3);

        assertThat(records).doesNotContainKey(oldest);
    }

    @Test
    void noRunOfJumpsAheadCostsARecordThatIsYoung() throws IOException {
        Random random = new Random(1);
        start(Writing.WORKS);
        for (int day = 0; day < 2000; day++) {
            List<Instant> young = records.values().stream()
                    .filter(time -> time.isAfter(trueTime.minus(KEPT).plus(DAY.multipliedBy(3))))
                    .toList();
            if (random.nextInt(10) == 0) {
                clockError = clockError.plusDays(62 + random.nextInt(4000));
            }
            if (random.nextInt(3) == 0) {
                start(Writing.WORKS);
            } else {
                step(Writing.WORKS);
            }
            runDays(1);
            assertThat(records.values()).containsAll(young).hasSizeLessThan(120);
        }
        try (var notes = Files.list(folder)) {
            assertThat(notes).singleElement().matches(note -> note.toFile().length() < 4000);
        }
    }

    @Test
    void holidaysCount() {
        trueTime = trueTime.plus(Duration.ofDays(45));
        start(Writing.WORKS);

        assertThat(records).hasSize(1);
    }

    @Test
    void soDoMonthsOnAFullDisk() {
        trueTime = trueTime.plus(Duration.ofDays(200));
        start(Writing.FAILS);

        assertThat(records).isEmpty();
    }

    @Test
    void aFailedDeletionIsTriedAgainAfterTenSeconds() {
        trueTime = trueTime.plus(Duration.ofDays(45));
        refusesDeletion = true;
        start(Writing.FAILS);
        refusesDeletion = false;

        run(Duration.ofSeconds(9), Writing.FAILS);
        assertThat(records).isNotEmpty();
        run(Duration.ofSeconds(1), Writing.FAILS);
        assertThat(records).isEmpty();
    }

    /** The text is that of a released note; never edit it. */
    @Test
    void aNoteOfVersion1IsRead() {
        Jumps jumps = new Jumps("from 1000000 to 9000000\nfrom 12 t\0\0");

        assertThat(jumps.cutOff(Instant.ofEpochSecond(9_000_100), Duration.ofSeconds(1000)))
                .isEqualTo(Instant.ofEpochSecond(999_100));
    }
}
