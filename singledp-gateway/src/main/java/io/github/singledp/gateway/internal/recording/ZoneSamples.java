package io.github.singledp.gateway.internal.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The table {@code zone_sample}: one row per zone, and one transaction per batch. An entry's target is its line. */
final class ZoneSamples implements Sink {
    private static final int SQLITE_CONSTRAINT = 19;
    private static final int ROWS_PER_DELETION = 10_000;
    private static final int ROWS_PER_DELETION_ON_A_TIGHT_DISK = 500;

    /** Other gateways may share the table. Releases up to 0.2.0 kept blanks after a line. */
    private static final String OF_LINE_BEFORE = " FROM zone_sample WHERE RTRIM(line) = ? AND sampled_at < ?";

    /** PostgreSQL reports a missing partition as a violated constraint. */
    private static final Pattern PARTITION = Pattern.compile("(?i)\\bparti[tcz]i");

    private final DatabaseLink link;
    private final Schema schema;

    /** Empty until the table has been looked at, and again after a failure. */
    private List<Column> columns = List.of();

    ZoneSamples(Database database, QuietLog log) {
        this.link = new DatabaseLink(database);
        this.schema = new Schema(log);
    }

    /** The image with its port, which readers of an image ignore. */
    static String payload(ProcessImage image, String port) {
        return "{\"port\":" + Json.of(port) + "," + Json.of(image).substring(1);
    }

    @Override
    public boolean isIntact(Entry entry) {
        return Json.image(entry.payload()) != null;
    }

    @Override
    public void write(List<Entry> part) throws IOException, RefusedException {
        try {
            link.use(connection -> {
                prepareTable(connection);
                SqliteFile sqlite = link.sqlite();
                if (sqlite != null) {
                    sqlite.requireRoom(
                            connection,
                            part.stream()
                                    .mapToLong(entry -> entry.payload().length())
                                    .sum());
                }
                return link.inTransaction(connection, open -> insert(open, part));
            });
        } catch (SQLException e) {
            SQLException cause = requireNonNullElse(e.getNextException(), e);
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
                            "SELECT sampled_at" + OF_LINE_BEFORE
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
            all &= forRetention(connection -> deleteOldest(connection, line, Columns.time(time)));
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

    private boolean deleteOldest(Connection connection, String line, String before) throws SQLException {
        SqliteFile sqlite = link.sqlite();
        int most = sqlite != null && sqlite.isTight() ? ROWS_PER_DELETION_ON_A_TIGHT_DISK : ROWS_PER_DELETION;
        Object last;
        try (PreparedStatement select = prepare(
                        connection,
                        "SELECT sampled_at" + OF_LINE_BEFORE + " ORDER BY sampled_at LIMIT 1 OFFSET " + most,
                        line,
                        before);
                ResultSet rows = select.executeQuery()) {
            last = rows.next() ? rows.getObject(1) : null;
        }
        int deleted;
        try (PreparedStatement delete = prepare(
                connection,
                "DELETE" + OF_LINE_BEFORE + " AND sampled_at <= ?",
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
        link.close();
    }
}
