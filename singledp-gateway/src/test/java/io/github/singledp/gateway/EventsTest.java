// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.camel.SingleDpConstants;
import io.github.singledp.simulator.SimulatedController;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class EventsTest extends GatewayTestSupport {
    private final SimulatedController unit = bus.add(5, "ssc", 1);

    private JdbcTemplate record() throws Exception {
        String url = "jdbc:sqlite:" + folder.resolve("singledp.db") + "?busy_timeout=" + PATIENCE.toMillis();
        properties.setProperty("db.url", url);
        properties.setProperty("plant.events", "true");
        newGateway();
        addRoute(GatewayTemplates.DATABASE, UNIT);
        return new JdbcTemplate(new DriverManagerDataSource(url));
    }

    private static void awaitEvent(JdbcTemplate database, String event) {
        eventually()
                .until(() -> !database.queryForList("SELECT 1 FROM controller_event WHERE event = ?", event)
                        .isEmpty());
    }

    @Test
    void theManualsQueriesAnswerTheirQuestions() throws Exception {
        JdbcTemplate database = record();
        camel.start();
        awaitEvent(database, "online");
        unit.setAlarmBits(1, FLOW_ALARM);
        awaitEvent(database, "alarm");
        unit.setAlarmBits(1, 0);
        awaitEvent(database, "alarm-ended");
        camel.createProducerTemplate()
                .requestBodyAndHeader(UNIT, Command.write("setpoint1", 91), SingleDpConstants.SENDER, "ann'--");
        awaitEvent(database, "changed");
        camel.stop();
        database.update(
                "UPDATE controller_event SET occurred_at = iif(event = 'stopped', '2026-12-25T04', '2020-01-01T00') || substr(occurred_at, 14)");

        List<String> queries = List.of(Files.readString(Path.of("../docs/events.md"))
                .replaceFirst("(?s).*```sql(.*?);\\s*```.*", "$1")
                .split(";", -1));

        assertThat(queries).hasSize(3);
        assertThat(database.queryForList(queries.get(0)))
                .extracting(row -> row.get("event"))
                .containsExactly("stopped");
        assertThat(database.queryForList(queries.get(1)))
                .anySatisfy(row -> assertThat(row)
                        .containsEntry("alarm", "flow")
                        .containsEntry("count(*)", 1)
                        .doesNotContainValue(null));
        assertThat(database.queryForMap(queries.get(2)))
                .containsEntry("from_value", 80)
                .containsEntry("to_value", 91)
                .containsEntry("sender", "ann'--");
    }

    @Test
    void aTableThatCannotTakeThemHoldsUpNoImage() throws Exception {
        JdbcTemplate database = record();
        database.execute("CREATE TABLE controller_event (other TEXT)");
        camel.start();

        awaitLog("an event is lost");
        eventually()
                .until(() -> !database.queryForList("SELECT 1 FROM zone_sample").isEmpty());
    }

    @Test
    void oldOnesAreDeletedFromATableOfFormat1() throws Exception {
        properties.setProperty("plant.keepDays", "5");
        JdbcTemplate database = record();
        database.execute("""
                CREATE TABLE controller_event (occurred_at TIMESTAMP WITH TIME ZONE NOT NULL, line TEXT, port TEXT, address INTEGER,
                  model TEXT, name TEXT, zone INTEGER, event TEXT, reason TEXT, alarm TEXT, found BOOLEAN, seconds NUMERIC, field TEXT,
                  from_value NUMERIC, to_value NUMERIC, action TEXT, sender TEXT, message TEXT)""");
        for (String line : List.of("demo", "other")) {
            database.update(
                    "INSERT INTO controller_event (occurred_at, line, event) VALUES (?, ?, 'old')",
                    Instant.now().minus(Duration.ofDays(9)).toString(),
                    line);
        }
        camel.start();

        awaitEvent(database, "online");
        eventually()
                .untilAsserted(() -> assertThat(database.queryForList(
                                "SELECT line FROM controller_event WHERE event = 'old'", String.class))
                        .containsExactly("other"));
    }
}
