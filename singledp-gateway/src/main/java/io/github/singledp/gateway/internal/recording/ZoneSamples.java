package io.github.singledp.gateway.internal.recording;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.camel.SingleDpConverter;
import io.github.singledp.gateway.internal.outbox.Entry;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.component.sql.SqlComponent;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The table {@code zone_sample}: one row per zone, and one transaction per image. An entry's target is its line. */
final class ZoneSamples implements Sink {
    private static final int SQLITE_CONSTRAINT = 19;
    private static final String CREATE = """
            CREATE TABLE IF NOT EXISTS zone_sample (
              sampled_at TIMESTAMP WITH TIME ZONE NOT NULL, line TEXT NOT NULL, address INTEGER NOT NULL,
              model TEXT NOT NULL, quality TEXT NOT NULL, reason TEXT, zone INTEGER,
              temperature NUMERIC, setpoint NUMERIC, is_on BOOLEAN, alarms TEXT)""";
    private static final String INSERT = """
            sql:INSERT INTO zone_sample \
            (sampled_at, line, address, model, quality, reason, zone, temperature, setpoint, is_on, alarms) VALUES \
            (:#time, :#line, :#address, :#model, :#quality, :#reason, :#zone, :#temperature, :#setpoint, :#on, :#alarms)""";

    private final DataSource dataSource;
    private final TransactionTemplate transaction;
    private final Producer insert;
    private boolean hasTable;

    ZoneSamples(CamelContext camel, DataSource dataSource) {
        this.dataSource = dataSource;
        transaction = new TransactionTemplate(new DataSourceTransactionManager(dataSource));
        // A component of its own, so that the application's settings for sql: do not apply.
        SqlComponent sql = new SqlComponent(camel);
        sql.setDataSource(dataSource);
        try {
            insert = sql.createEndpoint(INSERT).createProducer();
        } catch (Exception e) {
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
        ServiceHelper.startService(insert.getEndpoint(), insert);
    }

    @Override
    public void write(Entry entry) throws IOException, RefusedException {
        List<Map<String, @Nullable Object>> rows = rows(entry.target(), SingleDpConverter.toImage(entry.payload()));
        try {
            requireTable();
            transaction.executeWithoutResult(status -> {
                rows.forEach(this::insert);
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException("the gateway stops, and has kept the image for its next start");
                }
            });
        } catch (RuntimeException e) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            // The lines after the first quote the row, and so differ each time.
            String why = cause.toString().lines().findFirst().orElse("");
            if (cause instanceof SQLException sql && isAboutTheValues(sql)) {
                throw new RefusedException("the table refuses its values (" + why + ")", e);
            }
            disconnect();
            throw new IOException("cannot write (" + why + "); check the database and db.url", e);
        }
    }

    /** The SQL standard's classes for bad data and for constraints. SQLite gives no such state. */
    private static boolean isAboutTheValues(SQLException failure) {
        String state = failure.getSQLState();
        return state == null ? failure.getErrorCode() == SQLITE_CONSTRAINT : state.matches("2[23].*");
    }

    /** Looks first, because a user who may only insert is refused even a creation that has nothing to do. */
    private void requireTable() {
        if (!hasTable) {
            JdbcTemplate jdbc = new JdbcTemplate(dataSource);
            try {
                jdbc.execute("INSERT INTO zone_sample (address) SELECT 0 WHERE 1 = 0");
            } catch (CannotGetJdbcConnectionException e) {
                throw e;
            } catch (DataAccessException e) {
                jdbc.execute(CREATE);
            }
            hasTable = true;
        }
    }

    private void insert(Map<String, @Nullable Object> row) {
        Exchange exchange = insert.getEndpoint().createExchange();
        exchange.getMessage().setBody(row);
        try {
            insert.process(exchange);
        } catch (Exception e) {
            exchange.setException(e);
        }
        if (exchange.getException() != null) {
            throw RuntimeCamelException.wrapRuntimeException(exchange.getException());
        }
    }

    private static List<Map<String, @Nullable Object>> rows(String line, ProcessImage image) {
        return image.zones().isEmpty()
                ? List.of(row(line, image, null))
                : image.zones().stream().map(zone -> row(line, image, zone)).toList();
    }

    private static Map<String, @Nullable Object> row(String line, ProcessImage image, @Nullable Zone zone) {
        Map<String, @Nullable Object> row = new HashMap<>();
        row.put("time", Columns.time(image));
        row.put("line", line);
        row.put("address", image.address());
        row.put("model", image.model());
        row.put("quality", image.quality().toString());
        row.put("reason", image.reason());
        row.put("zone", zone == null ? null : zone.zone());
        row.put("temperature", zone == null ? null : zone.temperature());
        row.put("setpoint", zone == null ? null : zone.setpoint());
        row.put("on", zone == null ? null : zone.on());
        row.put("alarms", zone == null ? null : Columns.alarms(zone));
        return row;
    }

    private void disconnect() {
        hasTable = false;
        if (dataSource instanceof OwnConnection own) {
            own.resetConnection();
        }
    }

    @Override
    public void close() {
        ServiceHelper.stopService(insert, insert.getEndpoint());
        disconnect();
    }
}
