// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Set;
import org.slf4j.LoggerFactory;

/** Creates the table {@code zone_sample}, or brings it to format 2 as far as we may. */
final class Schema {
    private static final String INDEX = "CREATE INDEX IF NOT EXISTS zone_sample_time ON zone_sample (sampled_at)";

    private static final Set<String> SUPPORTED = Set.of("SQLite", "PostgreSQL");

    /** An ALTER that waits for a reader holds up everyone who comes after it. */
    private static final int LONGEST_WAIT_SECONDS = 5;

    private final QuietLog log;
    private boolean warned;
    private boolean indexed;

    Schema(QuietLog log) {
        this.log = log;
    }

    /** Returns the columns to write. The connection must commit by itself. */
    List<Column> prepare(Connection connection) throws SQLException, IOException {
        List<Column> all = Column.ofFormat(2);
        boolean ours = !takes(connection, all);
        if (ours && !takes(connection, Column.ofFormat(1))) {
            create(connection, all);
            // A table that was there after all says what is wrong with it.
            probe(connection, Column.ofFormat(1));
        }
        if (ours && !addColumns(connection, all)) {
            return Column.ofFormat(1);
        }
        if (!indexed) {
            indexed = true;
            addIndex(connection, ours);
        }
        return all;
    }

    private static void create(Connection connection, List<Column> columns) throws SQLException, IOException {
        try {
            execute(
                    connection,
                    "CREATE TABLE IF NOT EXISTS zone_sample (" + Column.join(columns, Column::definition) + ")",
                    0);
        } catch (SQLException e) {
            String product = connection.getMetaData().getDatabaseProductName();
            if (SUPPORTED.contains(product)) {
                throw e;
            }
            throw new IOException(
                    "the recorder supports SQLite and PostgreSQL, and cannot make its table in " + product + " ("
                            + ZoneSamples.firstLine(e)
                            + "); choose one of those in db.url, or write a route with Camel's sql component",
                    e);
        }
    }

    private boolean addColumns(Connection connection, List<Column> all) {
        try {
            for (Column column : takes(connection, all) ? List.<Column>of() : all) {
                if (column.format() > 1 && !takes(connection, List.of(column))) {
                    execute(
                            connection,
                            "ALTER TABLE zone_sample ADD COLUMN " + column.definition(),
                            LONGEST_WAIT_SECONDS);
                }
            }
            return true;
        } catch (SQLException e) {
            if (!warned) {
                warned = true;
                log.warn(
                        "the table zone_sample cannot be altered (" + ZoneSamples.firstLine(e)
                                + "), so it stays in format 1, without the newer columns; start the service once as the table's owner");
            }
            return false;
        }
    }

    private void addIndex(Connection connection, boolean ours) {
        try {
            execute(connection, INDEX, 0);
        } catch (SQLException e) {
            if (ours) {
                log.warn("the table has no index on the time (" + ZoneSamples.firstLine(e) + "); run: " + INDEX);
            }
        }
    }

    private static boolean takes(Connection connection, List<Column> columns) {
        try {
            probe(connection, columns);
            return true;
        } catch (SQLException e) {
            LoggerFactory.getLogger(Schema.class).debug("The table or a column may be missing", e);
            return false;
        }
    }

    /** Inserts nothing. A user who may only insert is refused a query, and even a creation that has nothing to do. */
    private static void probe(Connection connection, List<Column> columns) throws SQLException {
        execute(
                connection,
                "INSERT INTO zone_sample (" + Column.join(columns, Column::name) + ") SELECT "
                        + Column.join(columns, column -> "NULL") + " WHERE 1 = 0",
                0);
    }

    private static void execute(Connection connection, String sql, int timeoutSeconds) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (timeoutSeconds > 0) {
                statement.setQueryTimeout(timeoutSeconds);
            }
            statement.execute(sql);
        }
    }
}
