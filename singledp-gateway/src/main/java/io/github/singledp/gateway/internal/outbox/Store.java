package io.github.singledp.gateway.internal.outbox;

import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** An outbox's entries in an SQLite file, which one process holds at a time. For one thread at a time. */
final class Store implements AutoCloseable {
    private static final Set<Integer> SQLITE_CORRUPT_OR_NOT_A_DATABASE = Set.of(11, 26);
    private static final List<String> SET_UP = List.of(
            "PRAGMA busy_timeout = 1000",
            "PRAGMA locking_mode = EXCLUSIVE",
            "PRAGMA auto_vacuum = FULL",
            "PRAGMA journal_mode = WAL",
            """
            CREATE TABLE IF NOT EXISTS entry (id INTEGER PRIMARY KEY,
              target TEXT NOT NULL, payload TEXT NOT NULL, is_event INTEGER NOT NULL, size INTEGER NOT NULL)""",
            "CREATE INDEX IF NOT EXISTS eviction ON entry (is_event, id, size)",
            "PRAGMA user_version = 1");

    private final Connection connection;
    private final long limitBytes;
    private long count;
    private long bytes;
    private long lastId;

    private Store(Connection connection, long limitBytes) {
        this.connection = connection;
        this.limitBytes = limitBytes;
    }

    static Store open(Path file, long limitBytes) throws IOException, SQLException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Store store = new Store(DriverManager.getConnection("jdbc:sqlite:" + file.toUri()), limitBytes);
        try {
            store.setUp();
        } catch (SQLException e) {
            store.close();
            throw e;
        }
        return store;
    }

    static boolean isDamage(Exception failure) {
        return failure instanceof SQLException sql && SQLITE_CORRUPT_OR_NOT_A_DATABASE.contains(sql.getErrorCode());
    }

    /** Renames a damaged file, so that a new one can take its place. */
    static Path setAside(Path file) throws IOException {
        Files.deleteIfExists(Path.of(file + "-wal"));
        return Files.move(file, Path.of(file + ".damaged"), StandardCopyOption.REPLACE_EXISTING);
    }

    private void setUp() throws SQLException {
        for (String sql : SET_UP) {
            execute(sql);
        }
        try (Statement statement = connection.createStatement();
                ResultSet totals = statement.executeQuery("SELECT count(*), sum(size), max(id) FROM entry")) {
            totals.next();
            count = totals.getLong(1);
            bytes = totals.getLong(2);
            lastId = totals.getLong(3);
        }
    }

    long count() {
        return count;
    }

    /** The highest id that was ever seen here since the file was opened. */
    long lastId() {
        return lastId;
    }

    /** Adds all of these or none, safe from a power cut. Returns the kinds of the entries that had to make room. */
    List<Kind> append(List<Entry> entries) throws SQLException {
        long countBefore = count;
        long bytesBefore = bytes;
        execute("PRAGMA synchronous = FULL");
        try {
            execute("BEGIN");
            insert(entries);
            List<Kind> evicted = evict();
            execute("COMMIT");
            lastId = entries.get(entries.size() - 1).id();
            return evicted;
        } catch (SQLException e) {
            count = countBefore;
            bytes = bytesBefore;
            try {
                execute("ROLLBACK");
            } catch (SQLException rolledBackAlready) {
                e.addSuppressed(rolledBackAlready);
            }
            throw e;
        }
    }

    private void insert(List<Entry> entries) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO entry VALUES (?, ?, ?, ?, ?)")) {
            for (Entry entry : entries) {
                insert.setLong(1, entry.id());
                insert.setString(2, entry.target());
                insert.setString(3, entry.payload());
                insert.setBoolean(4, entry.kind() == Kind.EVENT);
                insert.setInt(5, entry.size());
                insert.executeUpdate();
                count++;
                bytes += entry.size();
            }
        }
    }

    private List<Kind> evict() throws SQLException {
        List<Kind> evicted = new ArrayList<>();
        while (bytes > limitBytes && count > 0) {
            evicted.addAll(delete("id = (SELECT id FROM entry ORDER BY is_event, id LIMIT ?)", 1));
        }
        return evicted;
    }

    List<Entry> after(long id, int most) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT id, target, payload, is_event FROM entry WHERE id > ? ORDER BY id LIMIT ?")) {
            select.setLong(1, id);
            select.setInt(2, most);
            List<Entry> entries = new ArrayList<>();
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    entries.add(new Entry(rows.getLong(1), rows.getString(2), rows.getString(3), kind(rows)));
                }
            }
            return entries;
        }
    }

    /** Does not wait for the disk: what a power cut undoes is only delivered twice. */
    void removeUpTo(long id) throws SQLException {
        execute("PRAGMA synchronous = NORMAL");
        delete("id <= ?", id);
    }

    private List<Kind> delete(String condition, long argument) throws SQLException {
        List<Kind> deleted = new ArrayList<>();
        long freed = 0;
        try (PreparedStatement delete =
                connection.prepareStatement("DELETE FROM entry WHERE " + condition + " RETURNING size, is_event")) {
            delete.setLong(1, argument);
            try (ResultSet rows = delete.executeQuery()) {
                while (rows.next()) {
                    freed += rows.getLong(1);
                    deleted.add(kind(rows));
                }
            }
        }
        count -= deleted.size();
        bytes -= freed;
        return deleted;
    }

    private static Kind kind(ResultSet row) throws SQLException {
        return row.getBoolean("is_event") ? Kind.EVENT : Kind.MEASUREMENT;
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
