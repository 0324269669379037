// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import java.io.File;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What an SQLite file needs so that readers block no recording, and so that rows can be deleted on a full disk. */
record SqliteFile(File file) {
    /** Several times the log that SQLite lets grow before it moves it into the file. */
    private static final long TIGHT_BYTES = 16 << 20;

    private static final long SPARE_BYTES = 128 << 10;
    private static final int PAGES_PER_SHRINKING = 32;
    private static final Set<Integer> IO_ERROR_FULL_OR_CANNOT_OPEN = Set.of(10, 13, 14);

    /** Null for another database, and for one in memory. It reads nothing from the file. */
    static @Nullable SqliteFile of(Connection connection) throws SQLException {
        if (!connection.getMetaData().getDatabaseProductName().equals("SQLite")) {
            return null;
        }
        String path = ask(connection, "PRAGMA database_list", 3);
        return path.isEmpty() ? null : new SqliteFile(new File(path));
    }

    /** A file that has tables already stays as its owner has made it. */
    void setUp(Connection connection) throws SQLException {
        if (ask(connection, "SELECT count(*) FROM sqlite_master", 1).equals("0")) {
            execute(connection, "PRAGMA auto_vacuum = INCREMENTAL");
            execute(connection, "PRAGMA journal_mode = WAL");
        }
        execute(connection, "PRAGMA journal_size_limit = " + TIGHT_BYTES);
    }

    boolean isTight() {
        return file.getUsableSpace() < TIGHT_BYTES;
    }

    /**
     * A write-ahead log that no longer fits into the file can never be emptied, and then not even a deletion goes in. So
     * on a tight disk it is emptied before each write, and a write needs room in both.
     */
    void requireRoom(Connection connection, long bytes) throws SQLException, IOException {
        if (isTight() && hasLog(connection)) {
            emptyLog(connection);
            long needed = 3 * bytes + SPARE_BYTES;
            long freeInFile = Long.parseLong(ask(connection, "PRAGMA freelist_count", 1))
                    * Long.parseLong(ask(connection, "PRAGMA page_size", 1));
            if (file.getUsableSpace() + Math.min(freeInFile, needed / 2) < needed) {
                throw new IOException(
                        "cannot write (the disk of " + file + " is full); make room, or set plant.keepDays");
            }
        }
    }

    /** Does not wait for readers. */
    private static void emptyLog(Connection connection) throws SQLException {
        String patience = ask(connection, "PRAGMA busy_timeout", 1);
        execute(connection, "PRAGMA busy_timeout = 0");
        try {
            execute(connection, "PRAGMA wal_checkpoint(TRUNCATE)");
        } finally {
            execute(connection, "PRAGMA busy_timeout = " + patience);
        }
    }

    /** Gives the room of deleted rows back to a tight disk. */
    void shrink(Connection connection) throws SQLException {
        if (isTight()) {
            execute(connection, "PRAGMA incremental_vacuum(" + PAGES_PER_SHRINKING + ")");
            emptyLog(connection);
        }
    }

    boolean hasNoRoomFor(SQLException failure) {
        return IO_ERROR_FULL_OR_CANNOT_OPEN.contains(failure.getErrorCode()) && isTight();
    }

    /** Runs the work with its journal in memory, on a connection that is then to be closed. A power cut meanwhile can damage the file. */
    <T> T withoutRoom(Connection connection, Work<T> work) throws SQLException, IOException {
        execute(connection, "PRAGMA locking_mode = EXCLUSIVE");
        boolean hadLog = hasLog(connection);
        execute(connection, "PRAGMA journal_mode = MEMORY");
        try {
            return work.run(connection);
        } finally {
            if (hadLog) {
                execute(connection, "PRAGMA journal_mode = WAL");
            }
        }
    }

    private static boolean hasLog(Connection connection) throws SQLException {
        return ask(connection, "PRAGMA journal_mode", 1).equals("wal");
    }

    private static String ask(Connection connection, String sql, int column) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            rows.next();
            return rows.getString(column);
        }
    }

    private static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        }
    }
}
