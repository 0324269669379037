// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.journal;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The journal's SQLite file, format 1. It is for one thread at a time. */
final class JournalFile implements AutoCloseable {
    private static final List<String> SET_UP = List.of(
            "PRAGMA busy_timeout = 5000",
            "PRAGMA journal_mode = WAL",
            "PRAGMA synchronous = NORMAL",
            "CREATE TABLE IF NOT EXISTS event (id INTEGER PRIMARY KEY, millis INTEGER NOT NULL, address TEXT NOT NULL, name TEXT, json TEXT NOT NULL)",
            "CREATE INDEX IF NOT EXISTS event_time ON event (millis)");

    record Line(long millis, String json) {}

    private final Connection connection;

    /** Null for one in memory. */
    JournalFile(@Nullable Path file) throws SQLException {
        connection = DriverManager.getConnection("jdbc:sqlite:" + (file == null ? ":memory:" : file.toUri()));
        try (Statement statement = connection.createStatement()) {
            for (String sql : SET_UP) {
                statement.execute(sql);
            }
        } catch (SQLException e) {
            close();
            throw e;
        }
    }

    /** The oldest go by the order of their arrival, so that a wrong clock deletes nothing. */
    void add(List<JournalEntry> entries, int mostKept) throws SQLException {
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement(
                        "INSERT INTO event (millis, address, name, json) VALUES (?, ?, ?, ?)");
                Statement delete = connection.createStatement()) {
            for (JournalEntry entry : entries) {
                insert.setLong(1, entry.event().time().toEpochMilli());
                insert.setString(2, Integer.toString(entry.event().address()));
                insert.setString(3, entry.event().name());
                insert.setString(4, entry.toJson());
                insert.addBatch();
            }
            insert.executeBatch();
            delete.execute("DELETE FROM event WHERE id <= (SELECT max(id) FROM event) - " + mostKept);
        }
        connection.setAutoCommit(true);
    }

    List<Line> find(Journal.Query query, int most) throws SQLException {
        return select(
                "WHERE millis >= ?1 AND millis < ?2 AND (?3 IS NULL OR address = ?3 OR name = ?3) ORDER BY millis, id LIMIT "
                        + most,
                query.since().toEpochMilli(),
                query.until().toEpochMilli(),
                query.controller());
    }

    List<Line> latest(int count) throws SQLException {
        return select("ORDER BY id DESC LIMIT " + count);
    }

    private List<Line> select(String rest, @Nullable Object... arguments) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement("SELECT millis, json FROM event " + rest)) {
            for (int at = 0; at < arguments.length; at++) {
                select.setObject(at + 1, arguments[at]);
            }
            List<Line> lines = new ArrayList<>();
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    lines.add(new Line(rows.getLong(1), rows.getString(2)));
                }
            }
            return lines;
        }
    }

    /** Takes back a transaction that has failed. */
    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            LoggerFactory.getLogger(JournalFile.class).debug("Closing the journal", e);
        }
    }
}
