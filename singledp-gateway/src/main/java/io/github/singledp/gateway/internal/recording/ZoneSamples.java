// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.broker.RefusedException;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tables {@code zone_sample}, with one row per zone, and {@link EventTable}. There is one transaction per batch. An entry's target is its line. */
final class ZoneSamples implements Sink {
    private static final int SQLITE_CONSTRAINT = 19;
    private static final int ROWS_PER_DELETION = 10_000;
    private static final int ROWS_PER_DELETION_ON_A_TIGHT_DISK = 500;

    /** PostgreSQL reports a missing partition as a violated constraint. */
    private static final Pattern PARTITION = Pattern.compile("(?i)\\bparti[tcz]i");

    private final DatabaseLink link;
    private final Schema schema;

    /** Empty until the table has been looked at, and again after a failure. */
    private List<Column> columns = List.of();

    private boolean hasEventTable;

    ZoneSamples(Database database, QuietLog log) {
        this.link = new DatabaseLink(database);
        this.schema = new Schema(log);
    }

    /** The image or event with its port, which its readers ignore. */
    static String payload(Object item, String port) {
        return "{\"port\":" + Json.of(port) + "," + Json.of(item).substring(1);
    }

    @Override
    public boolean isIntact(Entry entry) {
        return Json.image(entry.payload()) != null || Json.event(entry.payload()) != null;
    }

    @Override
    public void write(List<Entry> part) throws IOException, RefusedException {
        List<Entry> images = new ArrayList<>();
        List<EventTable.Row> events = new ArrayList<>();
        for (Entry entry : part) {
            ControllerEvent event = entry.payload().contains("\"event\":") ? Json.event(entry.payload()) : null;
            if (event == null) {
                images.add(entry);
            } else {
                events.add(new EventTable.Row(entry.target(), Json.leadingText(entry.payload(), "port"), event));
            }
        }
        try {
            link.use(connection -> {
                prepareTable(connection);
                if (!events.isEmpty() && !hasEventTable) {
                    EventTable.prepare(connection);
                    hasEventTable = true;
                }
                SqliteFile sqlite = link.sqlite();
                if (sqlite != null) {
                    sqlite.requireRoom(
                            connection,
                            part.stream()
                                    .mapToLong(entry -> entry.payload().length())
                                    .sum());
                }
                return link.inTransaction(connection, open -> {
                    if (!events.isEmpty()) {
                        EventTable.insert(open, events);
                    }
                    return insert(open, images);
                });
            });
        } catch (SQLException e) {
            SQLException cause = requireNonNullElse(e.getNextException(), e);
            if (!events.isEmpty() && !columns.isEmpty() && EventTable.isUnusable(cause)) {
                close();
                throw new RefusedException(
                        firstLine(cause)
                                + "; start once as a user who may create controller_event, or set plant.events=false",
                        e);
            }
            if (isAboutValues(cause)) {
                throw new RefusedException(firstLine(cause), e);
            }
            close();
            throw new IOException("cannot write (" + firstLine(cause) + "); check the database and db.url", e);
        }
    }

    private void prepareTable(Connection connection) throws SQLException, IOException {
        if (columns.isEmpty()) {
            SqliteFile sqlite = link.sqlite();
            if (sqlite != null) {
                sqlite.setUp(connection);
            }
            columns = schema.prepare(connection);
        }
    }

    /** The standard's classes for bad data and for constraints, and that of PostgreSQL's triggers. SQLite gives no such state. */
    private static boolean isAboutValues(SQLException failure) {
        String state = failure.getSQLState();
        return state == null
                ? failure.getErrorCode() == SQLITE_CONSTRAINT
                : state.matches("(2[23]|P0).*")
                        && !PARTITION.matcher(firstLine(failure)).find();
    }

    /** The lines after the first quote the row, and so differ each time. */
    static String firstLine(SQLException failure) {
        return failure.toString().lines().findFirst().orElse("");
    }

    private boolean insert(Connection connection, List<Entry> part) throws SQLException {
        String sql = "INSERT INTO zone_sample (" + Column.join(columns, Column::name) + ") VALUES ("
                + Column.join(columns, column -> "?") + ")";
        try (PreparedStatement insert = connection.prepareStatement(sql)) {
            for (Column.Row row : part.stream().flatMap(ZoneSamples::rows).toList()) {
                for (int at = 0; at < columns.size(); at++) {
                    Object value = columns.get(at).value().apply(row);
                    if (value == null) {
                        insert.setNull(at + 1, columns.get(at).jdbcType());
                    } else {
                        insert.setObject(at + 1, value);
                    }
                }
                insert.addBatch();
            }
            insert.executeBatch();
        }
        return true;
    }

    private static Stream<Column.Row> rows(Entry entry) {
        ProcessImage image = requireNonNull(Json.image(entry.payload()));
        String port = Json.leadingText(entry.payload(), "port");
        return image.zones().isEmpty()
                ? Stream.of(new Column.Row(entry.target(), port, image, null))
                : image.zones().stream().map(zone -> new Column.Row(entry.target(), port, image, zone));
    }

    @Override
    public Optional<LocalDate> newestDay(String line, Instant from, Instant before) throws IOException {
        return forRetention(connection -> {
            prepareTable(connection);
            try (PreparedStatement select = prepare(
                            connection,
                            "SELECT sampled_at" + ofLineBefore("zone_sample", "sampled_at")
                                    + " AND sampled_at >= ? ORDER BY sampled_at DESC LIMIT 1",
                            line,
                            Columns.time(before),
                            Columns.time(from));
                    ResultSet rows = select.executeQuery()) {
                return rows.next()
                        ? Optional.of(LocalDate.parse(rows.getString(1).substring(0, 10)))
                        : Optional.empty();
            }
        });
    }

    @Override
    public boolean deleteBefore(Instant time, Set<String> lines) throws IOException {
        boolean all = true;
        for (String line : lines) {
            all &= forRetention(
                    connection -> deleteOldest(connection, "zone_sample", "sampled_at", line, Columns.time(time)));
            all &= forRetention(connection -> deleteOldestEvents(connection, line, Columns.time(time)));
        }
        return all;
    }

    private <T> T forRetention(Work<T> work) throws IOException {
        try {
            return link.useEvenIfFull(work);
        } catch (SQLException e) {
            close();
            throw new IOException(firstLine(e), e);
        }
    }

    private boolean deleteOldestEvents(Connection connection, String line, String before) throws SQLException {
        try {
            return deleteOldest(connection, "controller_event", "occurred_at", line, before);
        } catch (SQLException e) {
            // Unless events are being recorded, there may be no such table.
            if (hasEventTable || !EventTable.isUnusable(e)) {
                throw e;
            }
            return true;
        }
    }

    private boolean deleteOldest(Connection connection, String table, String time, String line, String before)
            throws SQLException {
        SqliteFile sqlite = link.sqlite();
        int most = sqlite != null && sqlite.isTight() ? ROWS_PER_DELETION_ON_A_TIGHT_DISK : ROWS_PER_DELETION;
        Object last;
        try (PreparedStatement select = prepare(
                        connection,
                        "SELECT " + time + ofLineBefore(table, time) + " ORDER BY " + time + " LIMIT 1 OFFSET " + most,
                        line,
                        before);
                ResultSet rows = select.executeQuery()) {
            last = rows.next() ? rows.getObject(1) : null;
        }
        int deleted;
        try (PreparedStatement delete = prepare(
                connection,
                "DELETE" + ofLineBefore(table, time) + " AND " + time + " <= ?",
                line,
                before,
                requireNonNullElse(last, before))) {
            deleted = delete.executeUpdate();
        }
        if (sqlite != null) {
            sqlite.shrink(connection);
        }
        return deleted == 0 || last == null;
    }

    /** Other gateways may share the table. Releases up to 0.2.0 kept blanks after a line. */
    private static String ofLineBefore(String table, String time) {
        return " FROM " + table + " WHERE RTRIM(line) = ? AND " + time + " < ?";
    }

    private static PreparedStatement prepare(Connection connection, String sql, Object... arguments)
            throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int at = 0; at < arguments.length; at++) {
            statement.setObject(at + 1, arguments[at]);
        }
        return statement;
    }

    @Override
    public void close() {
        columns = List.of();
        hasEventTable = false;
        link.close();
    }
}
