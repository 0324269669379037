// SPDX-License-Identifier: Apache-2.0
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
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** An outbox's entries in an SQLite file, which one process holds at a time. For one thread at a time. */
final class Store implements AutoCloseable {
    private static final Set<Integer> SQLITE_CORRUPT_OR_NOT_A_DATABASE = Set.of(11, 26);
    private static final int SQLITE_CORRUPT = 11;
    private static final List<String> SET_UP = List.of(
            "PRAGMA busy_timeout = 100",
            "PRAGMA locking_mode = EXCLUSIVE",
            "PRAGMA page_size = 4096",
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
    private long lastRow;

    /** What is added to a row's id to give its entry's. */
    private long offset;

    private Store(Connection connection, long limitBytes) {
        this.connection = connection;
        this.limitBytes = limitBytes;
    }

    static Store open(Path file, long limitBytes) throws IOException, SQLException {
        Path folder = file.toAbsolutePath().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Store store = new Store(connect(file), limitBytes);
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

    private static Connection connect(Path file) throws SQLException {
        return DriverManager.getConnection("jdbc:sqlite:" + file.toUri());
    }

    /** How many entries a store holds that nobody has open. It changes nothing. */
    static long countIn(Path file) throws SQLException {
        try (Store store = new Store(connect(file), 0)) {
            store.execute(SET_UP.get(0));
            store.execute(SET_UP.get(1));
            store.readTotals();
            return store.count;
        }
    }

    /** Replaces a damaged file by one with its intact entries, and keeps it under the returned name. A failure changes nothing. */
    static Path repair(Path file) throws IOException, SQLException {
        Path draft = Path.of(file + ".repaired");
        Files.deleteIfExists(draft);
        Files.deleteIfExists(Path.of(draft + "-wal"));
        try {
            try (Salvage salvage = new Salvage(file);
                    Store store = open(draft, Long.MAX_VALUE)) {
                store.execute("BEGIN");
                for (long page = 2, pages = salvage.pages(); page <= pages; page++) {
                    store.insert("INSERT OR IGNORE", salvage.entriesOn(page));
                }
                store.execute("COMMIT");
            }
            Path aside = Files.move(file, Path.of(file + ".damaged"), StandardCopyOption.REPLACE_EXISTING);
            Files.deleteIfExists(Path.of(file + "-wal"));
            Files.move(draft, file);
            return aside;
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    private void setUp() throws SQLException {
        for (String sql : SET_UP) {
            execute(sql);
        }
        readTotals();
    }

    private void readTotals() throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet totals = statement.executeQuery("SELECT count(*), sum(size), max(id) FROM entry")) {
            totals.next();
            count = totals.getLong(1);
            bytes = totals.getLong(2);
            lastRow = totals.getLong(3);
        }
    }

    long count() {
        return count;
    }

    /**
     * Numbers the entries so that none of the present ones comes after {@code lastId}.
     *
     * @param earlier what this returned when the file was last open, which is kept if it can be
     */
    long renumber(long earlier, long lastId) {
        offset = Math.min(earlier, lastId - lastRow);
        return offset;
    }

    /** Adds all of these or none, safe from a power cut. Returns the kinds of the entries that had to make room. */
    List<Kind> append(List<Entry> entries) throws SQLException {
        List<Kind> evicted = new ArrayList<>();
        inTransaction("FULL", () -> {
            insert("INSERT", entries);
            evicted.addAll(evict());
        });
        return evicted;
    }

    /** Gives these entries the next ids. It makes no room, as the next append does that. */
    void appendAtEnd(List<Entry> entries) throws SQLException {
        List<Entry> numbered = new ArrayList<>();
        entries.forEach(entry -> numbered.add(
                new Entry(offset + lastRow + numbered.size() + 1, entry.target(), entry.payload(), entry.kind())));
        inTransaction("FULL", () -> insert("INSERT", numbered));
        lastRow += numbered.size();
    }

    private interface Work {
        void run() throws SQLException;
    }

    private void inTransaction(String synchronous, Work work) throws SQLException {
        long countBefore = count;
        long bytesBefore = bytes;
        execute("PRAGMA synchronous = " + synchronous);
        try {
            execute("BEGIN");
            work.run();
            execute("COMMIT");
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

    private void insert(String verb, List<Entry> entries) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(verb + " INTO entry VALUES (?, ?, ?, ?, ?)")) {
            for (Entry entry : entries) {
                insert.setLong(1, entry.id() - offset);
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
            List<Kind> deleted = delete("id = (SELECT id FROM entry ORDER BY is_event, id LIMIT ?)", List.of(1L));
            if (deleted.isEmpty()) {
                throw new SQLException("the index does not match the table", null, SQLITE_CORRUPT);
            }
            evicted.addAll(deleted);
        }
        return evicted;
    }

    List<Entry> after(long id, int most) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(
                "SELECT id, target, payload, is_event, size FROM entry WHERE id > ? ORDER BY id LIMIT ?")) {
            select.setLong(1, id - offset);
            select.setInt(2, most);
            List<Entry> entries = new ArrayList<>();
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    Entry entry = new Entry(
                            rows.getLong(1) + offset,
                            Objects.toString(rows.getString(2), ""),
                            Objects.toString(rows.getString(3), ""),
                            kind(rows));
                    if (entry.id()
                                    <= (entries.isEmpty()
                                            ? id
                                            : entries.get(entries.size() - 1).id())
                            || entry.size() != rows.getLong("size")) {
                        throw new SQLException("a row is damaged", null, SQLITE_CORRUPT);
                    }
                    entries.add(entry);
                }
            }
            return entries;
        }
    }

    /** Does not wait for the disk: what a power cut undoes is only delivered twice. */
    void remove(Collection<Long> ids) throws SQLException {
        inTransaction(
                "NORMAL",
                () -> delete("id = ?", ids.stream().map(id -> id - offset).toList()));
    }

    private List<Kind> delete(String condition, List<Long> arguments) throws SQLException {
        List<Kind> deleted = new ArrayList<>();
        long freed = 0;
        try (PreparedStatement delete =
                connection.prepareStatement("DELETE FROM entry WHERE " + condition + " RETURNING size, is_event")) {
            for (long argument : arguments) {
                delete.setLong(1, argument);
                try (ResultSet rows = delete.executeQuery()) {
                    while (rows.next()) {
                        freed += rows.getLong(1);
                        deleted.add(kind(rows));
                    }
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
