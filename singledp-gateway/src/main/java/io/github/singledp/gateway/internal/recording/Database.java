// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Settings;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Objects;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import java.util.logging.Filter;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.support.CamelContextHelper;
import org.slf4j.LoggerFactory;

/** How to reach the database. */
public sealed interface Database {
    Connection connect() throws SQLException;

    /** Whether a connection goes back to its source after each use. */
    boolean isBorrowed();

    /** Fails on settings that can never work. A bean is looked up late, as a route file may define it. */
    static Supplier<Database> of(CamelContext camel, Settings settings) {
        String bean = settings.get(Setting.DATA_SOURCE);
        if (!bean.isEmpty()) {
            return () -> new Bean(CamelContextHelper.mandatoryLookup(camel, bean, DataSource.class));
        }
        Url url = Url.of(
                camel, settings.get(Setting.DB_URL), settings.get(Setting.DB_USER), settings.get(Setting.DB_PASSWORD));
        return () -> url;
    }

    /** A data source of the application's own. */
    record Bean(DataSource source) implements Database {
        @Override
        public Connection connect() throws SQLException {
            return source.getConnection();
        }

        @Override
        public boolean isBorrowed() {
            return true;
        }
    }

    /** A JDBC URL, with a user and a password that may be empty. */
    record Url(Driver driver, String url, String user, String password) implements Database {
        /** A server that vanishes without a word must not hold the recorder for good. */
        private static final int SILENCE_MILLIS = 30_000;

        /** Does not ask {@code DriverManager}, which overlooks a driver that was added after the launch. */
        public static Url of(CamelContext camel, String url, String user, String password) {
            ClassLoader loader = Objects.requireNonNullElse(
                    camel.getApplicationContextClassLoader(), Database.class.getClassLoader());
            // PostgreSQL's driver logs a URL that it cannot parse, with any password in it.
            Logger driverLog = Logger.getLogger("org.postgresql.Driver");
            Filter usual = driverLog.getFilter();
            driverLog.setFilter(record -> false);
            try {
                for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
                    if (driver.acceptsURL(url)) {
                        return new Url(driver, url, user, password);
                    }
                }
            } catch (SQLException e) {
                throw new IllegalArgumentException("db.url is not valid: " + e.getMessage(), e);
            } finally {
                driverLog.setFilter(usual);
            }
            // The rest of the URL may hold a password.
            throw new IllegalArgumentException(
                    "no JDBC driver takes db.url=" + url.replaceFirst("(?s)^((?:\\w*:){0,2}).*", "$1...")
                            + "; check the URL, or add the driver's jar to the classpath");
        }

        @Override
        public Connection connect() throws SQLException {
            Properties settings = new Properties();
            if (!user.isEmpty()) {
                settings.setProperty("user", user);
            }
            if (!password.isEmpty()) {
                settings.setProperty("password", password);
            }
            if (url.startsWith("jdbc:postgresql:")) {
                // Covers the login too, which the network timeout below cannot.
                settings.setProperty("socketTimeout", Integer.toString(SILENCE_MILLIS / 1000));
                settings.setProperty("reWriteBatchedInserts", "true");
            }
            Connection connection = driver.connect(url, settings);
            try {
                connection.setNetworkTimeout(Runnable::run, SILENCE_MILLIS);
            } catch (SQLFeatureNotSupportedException e) {
                LoggerFactory.getLogger(Database.class).debug("The driver has no network timeout", e);
            }
            return connection;
        }

        @Override
        public boolean isBorrowed() {
            return false;
        }
    }
}
