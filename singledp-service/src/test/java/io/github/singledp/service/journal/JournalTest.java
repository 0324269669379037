// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.journal;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerEvent;
import io.github.singledp.camel.SingleDpConverter;
import io.github.singledp.internal.model.Models;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final Instant NIGHT = Instant.parse("2026-12-20T22:00:00Z");
    private static final Journal.Query ALL = new Journal.Query(Instant.EPOCH, NIGHT.plus(Duration.ofDays(9)), null);

    @TempDir
    private Path folder;

    private static ControllerEvent event(long second, int address, String fields) throws IOException {
        return SingleDpConverter.toEvent("{'time':'%s','address':%d,'model':'ssc',%s}"
                .formatted(NIGHT.plusSeconds(second), address, fields)
                .replace('\'', '"'));
    }

    private static JsonNode find(Journal journal, Journal.Query query) throws IOException {
        return new ObjectMapper().readTree(journal.find(query).orElseThrow());
    }

    @Test
    void itIsReadByTimeAndControllerAlsoAfterARestart() throws IOException {
        try (Journal journal = new Journal(folder.toString(), 1000)) {
            journal.add("sim", event(2, 5, "'event':'online','name':'a\\u0027; --'"));
            journal.add("sim", event(1, 9, "'event':'online'"));
        }
        try (Journal journal = new Journal(folder.toString(), 1000)) {
            journal.add("sim", event(3, 9, "'event':'offline'"));

            assertThat(find(journal, ALL).findValuesAsText("address")).containsExactly("9", "5", "9");
            assertThat(find(journal, new Journal.Query(NIGHT.plusSeconds(1), NIGHT.plusSeconds(3), "9")))
                    .hasSize(1);
            assertThat(find(journal, new Journal.Query(ALL.since(), ALL.until(), "a'; --")))
                    .hasSize(1);
        }
    }

    @Test
    void aFileOfFormat1Opens() throws Exception {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("journal.sqlite"));
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "CREATE TABLE event (id INTEGER PRIMARY KEY, millis INTEGER NOT NULL, address TEXT NOT NULL, name TEXT, json TEXT NOT NULL)");
            statement.execute("""
                    INSERT INTO event VALUES (1, 1797804000000, '5', NULL, '{"time":"2026-12-20T22:00:00.000Z","address":5,"model":"ssc",\
                    "event":"alarm-ended","zone":1,"alarm":"flow","seconds":90.500,"port":"sim","count":3}')""");
        }
        try (Journal journal = new Journal(folder.toString(), 1000)) {
            assertThat(Words.of(JournalEntry.of(find(journal, ALL).get(0))))
                    .isEqualTo("flow alarm ended after 1 min 31 s in all (the last of 3 times)");
        }
    }

    @Test
    void aChatteringAlarmIsFoldedWithItsTotalsAndPushesNothingOut() throws IOException {
        try (Journal journal = new Journal(folder.toString(), 1000)) {
            journal.add("sim", event(0, 5, "'event':'alarm','zone':1,'alarm':'pump'"));
            for (int second = 0; second < 5000; second++) {
                journal.add("sim", event(second, 5, "'event':'alarm-ended','zone':1,'alarm':'flow','seconds':0.5"));
            }
        }
        try (Journal journal = new Journal(folder.toString(), 1000)) {
            JsonNode all = find(journal, ALL);

            assertThat(all).hasSize(2 + Chatter.MOST_ALIKE);
            assertThat(all.valueStream()
                            .mapToInt(each -> each.path("count").asInt(1))
                            .sum())
                    .isEqualTo(5001);
            assertThat(all.findValues("seconds").stream()
                            .mapToDouble(JsonNode::asDouble)
                            .sum())
                    .isEqualTo(2500);
        }
    }

    @Test
    void lastingChatterCostsOneEntryInEachPeriodAndEndsWithAQuietOne() throws IOException {
        Chatter chatter = new Chatter();
        JournalEntry entry = new JournalEntry("sim", event(0, 5, "'event':'offline'"), 1);
        long day = Duration.ofDays(1).toNanos();
        int written = 0;
        for (long nanos = 0; nanos < day; nanos += 1_000_000_000) {
            written +=
                    (chatter.passes(entry, nanos) ? 1 : 0) + chatter.due(nanos).size();
        }

        assertThat(written).isEqualTo(Chatter.MOST_ALIKE + 143);
        assertThat(chatter.due(day)).hasSize(1);
        assertThat(chatter.due(day + Chatter.PERIOD.toNanos())).isEmpty();
        assertThat(chatter.passes(entry, 2 * day)).isTrue();
    }

    @Test
    void theOldestGoAndADamagedFileIsSetAside() throws IOException {
        Files.writeString(folder.resolve("journal.sqlite"), "no database, ".repeat(100));
        try (Journal journal = new Journal(folder.toString(), 3)) {
            for (int address = 1; address <= 5; address++) {
                journal.add("sim", event(address, address, "'event':'online'"));
            }
            journal.write(false);
            journal.write(false);

            assertThat(find(journal, ALL).findValuesAsText("address")).containsExactly("3", "4", "5");
            assertThat(folder).isDirectoryContaining("glob:**.damaged");
        }
    }

    @Test
    void eventsWaitWhileTheFileCannotBeWrittenAndThatIsShown() throws IOException {
        Path store = Files.createFile(folder.resolve("store"));
        try (Journal journal = new Journal(store.toString(), 1000)) {
            journal.add("sim", event(1, 5, "'event':'online'"));
            journal.write(false);
            assertThat(journal.problem()).get().asString().contains("plant.store");

            Files.delete(store);
            journal.write(false);

            assertThat(journal.problem()).isEmpty();
            assertThat(find(journal, ALL)).hasSize(1);
        }
    }

    @Test
    void everyAlarmOfEveryModelHasWords() {
        assertThat(Models.all().stream().flatMap(model -> model.everything().alarms().stream()))
                .isNotEmpty()
                .isSubsetOf(Words.ALARMS.keySet());
    }
}
