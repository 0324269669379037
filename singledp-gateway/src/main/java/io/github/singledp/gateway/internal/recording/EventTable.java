// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.ControllerEvent;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table {@code controller_event}, format 1. It is made when the first event comes. */
final class EventTable {
    record Row(String line, @Nullable String port, ControllerEvent event) {}

    private record Field(String name, String type, int jdbcType, Function<Row, @Nullable Object> value) {}

    private static final List<Field> FIELDS = List.of(
            new Field(
                    "occurred_at",
                    "TIMESTAMP WITH TIME ZONE NOT NULL",
                    Types.VARCHAR,
                    row -> Columns.time(row.event.time())),
            text("line", Row::line),
            text("port", Row::port),
            new Field("address", "INTEGER", Types.INTEGER, row -> row.event.address()),
            text("model", row -> row.event.model()),
            text("name", row -> row.event.name()),
            new Field("zone", "INTEGER", Types.INTEGER, row -> row.event.zone()),
            text("event", row -> row.event.event()),
            text("reason", row -> row.event.reason()),
            text("alarm", row -> row.event.alarm()),
            new Field("found", "BOOLEAN", Types.BOOLEAN, row -> row.event.found()),
            number("seconds", ControllerEvent::seconds),
            text("field", row -> row.event.field()),
            number("from_value", ControllerEvent::from),
            number("to_value", ControllerEvent::to),
            text("action", row -> row.event.action()),
            text("sender", row -> row.event.by()),
            text("message", row -> row.event.message()));

    private static final String INSERT = "INSERT INTO controller_event (" + join(Field::name) + ") ";

    private EventTable() {}

    private static Field text(String name, Function<Row, @Nullable Object> value) {
        return new Field(name, "TEXT", Types.VARCHAR, row -> Objects.toString(value.apply(row), null));
    }

    /** A switch is 1 or 0. A refused command can ask for a number that no database takes. */
    private static Field number(String name, Function<ControllerEvent, @Nullable Object> value) {
        return new Field(name, "NUMERIC", Types.NUMERIC, row -> {
            Object given = value.apply(row.event);
            return given instanceof Boolean flag
                    ? (Object) (flag ? 1 : 0)
                    : given instanceof Number number && Float.isFinite(number.floatValue()) ? given : null;
        });
    }

    private static String join(Function<Field, String> text) {
        return FIELDS.stream().map(text).collect(Collectors.joining(", "));
    }

    /** The connection must commit by itself. A user who may only insert is refused even a creation that has nothing to do. */
    static void prepare(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            try {
                statement.execute(INSERT + "SELECT " + join(field -> "NULL") + " WHERE 1 = 0");
            } catch (SQLException missing) {
                statement.execute("CREATE TABLE IF NOT EXISTS controller_event ("
                        + join(field -> field.name + " " + field.type) + ")");
                statement.execute("CREATE INDEX IF NOT EXISTS controller_event_time ON controller_event (occurred_at)");
            }
        }
    }

    /** Whether the table is missing, has other columns, or is not ours to use. That must not hold up the images. */
    static boolean isUnusable(SQLException failure) {
        String state = failure.getSQLState();
        return state == null
                ? String.valueOf(failure.getMessage()).matches("(?s).*(no such|has no) (table|column).*")
                : state.startsWith("42");
    }

    static void insert(Connection connection, List<Row> rows) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(INSERT + "VALUES (" + join(field -> "?") + ")")) {
            for (Row row : rows) {
                for (int at = 0; at < FIELDS.size(); at++) {
                    Object value = FIELDS.get(at).value.apply(row);
                    if (value == null) {
                        insert.setNull(at + 1, FIELDS.get(at).jdbcType);
                    } else {
                        insert.setObject(at + 1, value);
                    }
                }
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }
}
