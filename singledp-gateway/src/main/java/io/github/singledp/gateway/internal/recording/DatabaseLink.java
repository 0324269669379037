// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The recorder's connection, which is made when it is needed. Work gets it in the mode that commits by itself. */
final class DatabaseLink implements AutoCloseable {
    private final Database database;
    private @Nullable Connection kept;
    private @Nullable SqliteFile sqlite;

    DatabaseLink(Database database) {
        this.database = database;
    }

    /** Null for another database, and before the first connection. */
    @Nullable
    SqliteFile sqlite() {
        return sqlite;
    }

    <T> T use(Work<T> work) throws SQLException, IOException {
        try {
            Connection connection = kept;
            if (connection == null) {
                connection = database.connect();
                kept = connection;
                connection.setAutoCommit(true);
                sqlite = SqliteFile.of(connection);
            }
            return work.run(connection);
        } finally {
            if (database.isBorrowed()) {
                close();
            }
        }
    }

    /** For work that is to make room. */
    <T> T useEvenIfFull(Work<T> work) throws SQLException, IOException {
        try {
            return use(work);
        } catch (SQLException e) {
            close();
            SqliteFile file = sqlite;
            if (file == null || database.isBorrowed() || !file.hasNoRoomFor(e)) {
                throw e;
            }
            try (Connection own = database.connect()) {
                return file.withoutRoom(own, work);
            }
        }
    }

    /** To be called from within {@link #use}. */
    <T> T inTransaction(Connection connection, Work<T> work) throws SQLException, IOException {
        connection.setAutoCommit(false);
        T result;
        try {
            result = work.run(connection);
            if (Thread.currentThread().isInterrupted()) {
                throw new IOException("the service stops, and has kept the images for its next start");
            }
            connection.commit();
        } catch (SQLException | IOException | RuntimeException e) {
            try {
                connection.rollback();
                connection.setAutoCommit(true);
            } catch (SQLException lost) {
                e.addSuppressed(lost);
                close();
            }
            throw e;
        }
        connection.setAutoCommit(true);
        return result;
    }

    @Override
    public void close() {
        try (Connection ignored = kept) {
            kept = null;
        } catch (SQLException e) {
            LoggerFactory.getLogger(DatabaseLink.class).debug("Closing the connection", e);
        }
    }
}
