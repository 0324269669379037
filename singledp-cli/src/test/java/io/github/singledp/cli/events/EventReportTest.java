// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.service.journal.JournalEntry;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventReportTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    private static EventReport report(String name, String... events) throws IOException {
        List<JournalEntry> entries = new ArrayList<>();
        for (String fields : events) {
            ObjectNode event = (ObjectNode) new ObjectMapper()
                    .readTree(("{'time':'2026-12-20T21:00:00Z','address':5,'model':'ssc','port':'sim','zone':1,"
                                    + fields + "}")
                            .replace('\'', '"'));
            entries.add(JournalEntry.of(event.put("name", name)));
        }
        return new EventReport(entries, BERLIN);
    }

    @Test
    void theTableIsInLocalTimeAndNoTotalClaimsMoreThanWasSeen() throws IOException {
        String table = report(
                        "Core",
                        "'event':'alarm','alarm':'flow'",
                        "'event':'alarm-ended','alarm':'flow','seconds':30",
                        "'event':'alarm','alarm':'flow','count':4",
                        "'event':'alarm-ended','alarm':'flow','seconds':60,'count':4",
                        "'event':'alarm','alarm':'pump'",
                        "'event':'alarm','alarm':'pump','found':true",
                        "'event':'alarm-ended','alarm':'pump'",
                        "'event':'alarm','alarm':'level'",
                        "'event':'alarm-ended','alarm':'level','seconds':5",
                        "'event':'alarm','alarm':'level'")
                .table();

        assertThat(table)
                .contains("2026-12-20 22:00:00")
                .containsPattern("flow alarm +5 +1 min 30 s")
                .containsPattern("pump alarm +1 +not seen whole")
                .containsPattern("level alarm +2 +over 5.0 s");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            =1+2        | "'=1+2"
            @a;-b       | "'@a;'-b"
            Düse "1", 2 | "Düse ""1"", 2"
            """)
    void inCsvANameStaysTextAndANumberANumber(String name, String cell) throws IOException {
        assertThat(report(name, "'event':'changed','field':'setpoint','to':-5").csv())
                .endsWith("\n2026-12-20T22:00:00+01:00,sim,5,ssc," + cell + ",1,changed,,,,setpoint,,-5,,,,,1\n");
    }

    @ParameterizedTest
    @CsvSource({
        "8h, 2026-10-24T22:00:00Z",
        "22:00, 2026-10-24T20:00:00Z",
        "6:30, 2026-10-25T05:30:00Z",
        "2026-12-20, 2026-12-19T23:00:00Z",
        "2026-12-20 22:00, 2026-12-20T21:00:00Z",
        "2026-12-20T22:00:00Z, 2026-12-20T22:00:00Z"
    })
    void timesAreLocalAlsoInTheNightWhenTheClocksGoBack(String typed, Instant meant) {
        ZonedDateTime now = Instant.parse("2026-10-25T06:00:00Z").atZone(BERLIN);

        assertThat(TypedTime.parse("--since", typed, now, now).toInstant()).isEqualTo(meant);
    }

    @Test
    void anyOtherTextIsATimeOrAClearRefusal() {
        Random random = new Random(1);
        ZonedDateTime now = Instant.EPOCH.atZone(BERLIN);
        for (int round = 0; round < 3000; round++) {
            StringBuilder text =
                    new StringBuilder(List.of("2026-12-20T22:00:00+01:00", "22:00", "999999d", "2026-12-20")
                            .get(round % 4));
            text.setCharAt(random.nextInt(text.length()), "09:-T hZ+.".charAt(random.nextInt(10)));

            Throwable refusal = catchThrowable(() -> TypedTime.parse("--since", text.toString(), now, now));

            assertThat(refusal == null || refusal instanceof Failure)
                    .as(text.toString())
                    .isTrue();
        }
    }
}
