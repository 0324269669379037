package io.github.singledp.gateway.internal.recording;

import java.sql.Driver;
import java.sql.SQLException;
import java.util.Objects;
import java.util.ServiceLoader;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.support.CamelContextHelper;

/** How to reach the database. */
public sealed interface Database {
    /** Does not connect yet. */
    DataSource dataSource(CamelContext camel);

    /** A data source of the application's own. */
    record Bean(String name) implements Database {
        @Override
        public DataSource dataSource(CamelContext camel) {
            return CamelContextHelper.mandatoryLookup(camel, name, DataSource.class);
        }
    }

    /** A JDBC URL, with a user and a password that may be empty. */
    record Url(Driver driver, String url, String user, String password) implements Database {
        /** Does not ask {@code DriverManager}, which overlooks a driver that was added after the launch. */
        public static Url of(CamelContext camel, String url, String user, String password) {
            ClassLoader loader = Objects.requireNonNullElse(
                    camel.getApplicationContextClassLoader(), Database.class.getClassLoader());
            try {
                for (Driver driver : ServiceLoader.load(Driver.class, loader)) {
                    if (driver.acceptsURL(url)) {
                        return new Url(driver, url, user, password);
                    }
                }
            } catch (SQLException e) {
                throw new IllegalArgumentException("db.url is not valid: " + e.getMessage(), e);
            }
            // The rest of the URL may hold a password.
            throw new IllegalArgumentException(
                    "no JDBC driver takes db.url=" + url.replaceFirst("(?s)^((?:\\w*:){0,2}).*", "$1...")
                            + "; check the URL, or add the driver's jar to the classpath");
        }

        @Override
        public DataSource dataSource(CamelContext camel) {
            return new OwnConnection(this);
        }
    }
}
