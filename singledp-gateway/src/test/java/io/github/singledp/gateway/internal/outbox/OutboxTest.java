// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import static io.github.singledp.gateway.internal.outbox.Entry.Kind.EVENT;
import static io.github.singledp.gateway.internal.outbox.Entry.Kind.MEASUREMENT;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OutboxTest {
    private static final int ROOM_FOR_THREE = 3 * new Entry(1, "t", "a", EVENT).size();

    @TempDir
    private Path folder;

    private Path file() {
        return folder.resolve("a store #1/outbox%20.db");
    }

    private static Outbox open(Path file) {
        return new Outbox(new Storage(file, ROOM_FOR_THREE), Duration.ZERO, new QuietLog("test"));
    }

    private static List<Entry> entries(Outbox outbox) {
        return outbox.reader(entry -> true).next(10);
    }

    private static void letWait(Outbox outbox) {
        outbox.tick();
        outbox.tick();
    }

    /** What the next start would find if the process were killed now. */
    private List<Entry> afterAKill() throws Exception {
        Path copy = Files.createTempDirectory(folder, "killed").resolve("outbox.db");
        Files.copy(file(), copy);
        Files.copy(Path.of(file() + "-wal"), Path.of(copy + "-wal"));
        try (Outbox next = open(copy)) {
            return entries(next);
        }
    }

    @Test
    void onlyWhatHasToWaitGoesToDiskWhereAKillDoesNotLoseIt() throws Exception {
        try (Outbox outbox = open(file())) {
            outbox.add("t", "a", EVENT);
            outbox.tick();
            assertThat(afterAKill()).isEmpty();

            outbox.add("t", "b", MEASUREMENT);
            letWait(outbox);
            assertThat(afterAKill()).map(Entry::payload).containsExactly("a", "b");
            outbox.confirm(entries(outbox).subList(0, 1));
            assertThat(afterAKill()).map(Entry::payload).containsExactly("b");
        }
    }

    @Test
    void theOrderHoldsAcrossDiskMemoryAndARestart() throws Exception {
        try (Outbox outbox = open(file())) {
            outbox.add("t", "a", EVENT);
        }
        try (Outbox outbox = open(file())) {
            outbox.add("t", "b", MEASUREMENT);
            letWait(outbox);
            outbox.add("t", "ü", EVENT);
            assertThat(entries(outbox)).map(Entry::payload).containsExactly("a", "b", "ü");

            outbox.confirm(entries(outbox));
            assertThat(outbox.counts()).isEqualTo(new Outbox.Counts(0, 0, 0));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pastTheBoundTheOldestMeasurementGoesFirstThenTheOldestEvent(boolean onDisk) throws Exception {
        try (Outbox outbox = open(onDisk ? file() : null)) {
            for (String payload : "A b c D".split(" ", -1)) {
                outbox.add("t", payload, Character.isUpperCase(payload.charAt(0)) ? EVENT : MEASUREMENT);
            }
            letWait(outbox);
            assertThat(entries(outbox)).map(Entry::payload).containsExactly("A", "c", "D");

            outbox.add("t", "E", EVENT);
            outbox.add("t", "f", MEASUREMENT);
            outbox.add("t", "G", EVENT);
            letWait(outbox);
            assertThat(entries(outbox)).map(Entry::payload).containsExactly("D", "E", "G");
            assertThat(outbox.counts()).isEqualTo(new Outbox.Counts(3, 3, 1));
        }
    }

    @Test
    void aSecondGatewayLeavesTheStoreAloneAndCountsWhatItsStopLoses() throws Exception {
        open(file()).close();
        try (Outbox first = open(file())) {
            Outbox second = open(file());
            first.add("t", "a", EVENT);
            second.add("t", "b", EVENT);
            letWait(first);
            letWait(second);
            assertThat(entries(second)).map(Entry::payload).containsExactly("b");

            second.close();
            assertThat(second.counts()).isEqualTo(new Outbox.Counts(0, 0, 1));
            assertThat(entries(first)).map(Entry::payload).containsExactly("a");
        }
    }

    @Test
    void aDamagedStoreIsSetAsideAndANewOneBegins() throws Exception {
        Files.createDirectories(file().getParent());
        Files.writeString(file(), "no database ".repeat(100));

        try (Outbox outbox = open(file())) {
            outbox.add("t", "a", EVENT);
            letWait(outbox);
            assertThat(afterAKill()).hasSize(1);
        }
        assertThat(Path.of(file() + ".damaged")).content().startsWith("no database");
    }

    @Test
    void measuredValuesMayLingerInMemoryUntilAChangeOfStateWaits() throws Exception {
        try (Outbox outbox =
                new Outbox(new Storage(file(), ROOM_FOR_THREE), Duration.ofSeconds(5), new QuietLog("test"))) {
            outbox.add("t", "a", MEASUREMENT);
            letWait(outbox);
            assertThat(afterAKill()).isEmpty();
            outbox.add("t", "b", EVENT);
            letWait(outbox);
            assertThat(afterAKill()).hasSize(2);
        }
    }

    @Test
    void aStoreThatCouldNotBeOpenedIsTriedAgainAndItsEntriesComeFirst() {
        Outbox first = open(file());
        first.add("t", "a", EVENT);
        try (Outbox second = open(file())) {
            second.add("t", "b", EVENT);
            Outbox.Reader reader = second.reader(entry -> true);
            assertThat(reader.next(10)).hasSize(1);
            first.close();

            IntStream.range(0, 20).forEach(tick -> second.tick());

            assertThat(reader.next(10)).map(Entry::payload).containsExactly("a", "b");
        }
    }

    /** Pages 2 and 3 map and index the others, so SQLite finds no row without them. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 40, 41, 90})
    void aBadPageCostsNoMoreThanItsOwnEntries(int page) throws Exception {
        Storage storage = new Storage(file(), 100_000_000);
        List<String> payloads = IntStream.range(0, 500)
                .mapToObj(at -> at + "ü".repeat(at % 10 == 0 ? 5000 : 200))
                .toList();
        try (Outbox outbox = new Outbox(storage, Duration.ZERO, new QuietLog("test"))) {
            payloads.forEach(payload -> outbox.add("t", payload, MEASUREMENT));
        }
        try (FileChannel channel = FileChannel.open(file(), StandardOpenOption.WRITE)) {
            channel.write(ByteBuffer.allocate(4096), (page - 1) * 4096L);
        }

        List<String> delivered = new ArrayList<>();
        try (Outbox outbox = new Outbox(storage, Duration.ZERO, new QuietLog("test"))) {
            Outbox.Reader reader = outbox.reader(entry -> true);
            for (int step = 0; step < 100; step++) {
                List<Entry> batch = reader.next(16);
                batch.forEach(entry -> delivered.add(entry.payload()));
                outbox.confirm(batch);
            }
            assertThat(outbox.counts().waiting()).isZero();
        }

        assertThat(delivered).hasSizeGreaterThan(490);
        assertThat(payloads).containsSubsequence(delivered);
    }

    @Test
    void theLogRepeatsALineOnlyAfterAMinute() {
        AtomicLong nanos = new AtomicLong();
        QuietLog log = new QuietLog("test", nanos::get);

        assertThat(log.isDue("full")).isTrue();
        nanos.set(Duration.ofSeconds(59).toNanos());
        assertThat(log.isDue("full")).isFalse();
        assertThat(log.isDue("another cause")).isTrue();
        nanos.set(Duration.ofSeconds(60).toNanos());
        assertThat(log.isDue("full")).isTrue();
    }
}
