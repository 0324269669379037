package io.github.singledp.gateway.internal.recording;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** The recorder's one connection. It is made when needed, and again after {@link #resetConnection}. */
final class OwnConnection extends SingleConnectionDataSource {
    /** A server that vanishes without a word must not hold the recorder for good. */
    private static final int SILENCE_MILLIS = 30_000;

    private final Database.Url database;

    OwnConnection(Database.Url database) {
        super(database.url(), true);
        this.database = database;
        if (!database.user().isEmpty()) {
            setUsername(database.user());
        }
        if (!database.password().isEmpty()) {
            setPassword(database.password());
        }
    }

    @Override
    protected Connection getConnectionFromDriver(Properties login) throws SQLException {
        if (database.url().startsWith("jdbc:postgresql:")) {
            // Covers the login too, which the network timeout below cannot.
            login.setProperty("socketTimeout", Integer.toString(SILENCE_MILLIS / 1000));
        }
        Connection connection = database.driver().connect(database.url(), login);
        try {
            connection.setNetworkTimeout(Runnable::run, SILENCE_MILLIS);
        } catch (SQLFeatureNotSupportedException e) {
            LoggerFactory.getLogger(OwnConnection.class).debug("The driver has no network timeout", e);
        }
        return connection;
    }
}
