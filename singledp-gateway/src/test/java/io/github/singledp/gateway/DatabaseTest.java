// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Zone;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.simulator.SimulatedController;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class DatabaseTest extends GatewayTestSupport {
    private static final String ROWS_PER_IMAGE =
            "SELECT DISTINCT count(*) FROM zone_sample WHERE quality = 'good' GROUP BY sampled_at";
    private static final String BROKEN_ZONES =
            "SELECT zone FROM zone_sample WHERE alarms LIKE '%sensorBreak%' AND temperature IS NULL";

    private final SimulatedController controller = bus.add(9, "r4000", 4);
    private String url;

    @BeforeEach
    void chooseFile() {
        use("singledp.db");
    }

    /** The test and the gateway lock the file in turn, and neither is to give up meanwhile. */
    private void use(String file) {
        url = "jdbc:sqlite:" + folder.resolve(file) + "?busy_timeout=" + PATIENCE.toMillis();
        properties.setProperty("db.url", url);
    }

    private void record() throws Exception {
        newGateway();
        addRoute(GatewayTemplates.DATABASE, MULTIZONE + "&heartbeat=0&deadband=1000");
        camel.start();
    }

    private JdbcTemplate database() {
        return new JdbcTemplate(new DriverManagerDataSource(url));
    }

    private void awaitRows(String sql, String... expected) {
        eventually()
                .untilAsserted(() ->
                        assertThat(database().queryForList(sql, String.class)).isEqualTo(List.of(expected)));
    }

    private void awaitFirstImage() {
        awaitRows(ROWS_PER_IMAGE, "4");
        eventually().until(() -> counts().waiting() == 0);
    }

    @Test
    void aLongQueryBlocksNoRecording() throws Exception {
        record();
        eventually().until(() -> destination().state() == Destination.State.OK);
        try (Connection reader = DriverManager.getConnection(url);
                Statement statement = reader.createStatement()) {
            statement.execute("BEGIN");
            statement.executeQuery("SELECT count(*) FROM zone_sample").close();
            controller.setSensorBroken(2, true);

            awaitRows("SELECT DISTINCT zone FROM (" + BROKEN_ZONES + ")", "2");
        }
        assertThat(database().queryForObject("PRAGMA journal_mode", String.class))
                .isEqualTo("wal");
    }

    @Test
    void anotherDatabaseIsRefusedByName() throws Exception {
        InvocationHandler mariaDb = new InvocationHandler() {
            @Override
            public Object invoke(Object self, Method method, Object[] arguments) throws SQLException {
                return switch (method.getName()) {
                    case "getDatabaseProductName" -> "MariaDB";
                    case "execute" -> throw new SQLSyntaxErrorException("near 'WITH TIME ZONE'");
                    case "getConnection", "getMetaData", "createStatement" ->
                        Proxy.newProxyInstance(
                                getClass().getClassLoader(), new Class<?>[] {method.getReturnType()}, this);
                    default -> null;
                };
            }
        };
        properties.setProperty("db.dataSource", "plant");
        newGateway().getRegistry().bind("plant", new DelegatingDataSource((DataSource)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {DataSource.class}, mariaDb)));
        addRoute(GatewayTemplates.DATABASE, MULTIZONE);
        camel.start();

        awaitLog("supports SQLite and PostgreSQL, and cannot make its table in MariaDB");
        assertThat(destination().state()).isEqualTo(Destination.State.FAILING);
    }

    @Test
    void aReaderThatLocksAFileOfTheUsersOwnLosesNoRow() throws Exception {
        database().execute("CREATE TABLE own (id INTEGER)");
        properties.setProperty("db.url", url.replaceFirst("\\d+$", "100"));
        record();
        awaitFirstImage();
        try (Connection reader = DriverManager.getConnection(url);
                Statement statement = reader.createStatement()) {
            statement.execute("BEGIN");
            statement.executeQuery("SELECT count(*) FROM zone_sample").close();
            awaitQueued(() -> controller.setSensorBroken(2, true));
            awaitQueued(() -> controller.setSensorBroken(2, false));
            awaitLog("SQLITE_BUSY");
        }

        awaitRows(BROKEN_ZONES, "2");
        awaitRows(ROWS_PER_IMAGE, "4");
    }

    @Test
    void whatADatabaseMissesWhileItIsAwayComesAfterARestart() throws Exception {
        use("unmounted/singledp.db");
        controller.setSensorBroken(3, true);
        record();
        awaitLog("r4000 9 on sim: online");
        eventually().until(() -> counts().waiting() > 0);
        awaitQueued(() -> controller.setSensorBroken(3, false));
        awaitLog("cannot write");
        camel.stop();
        assertThat(log()).containsOnlyOnce("cannot write").doesNotContain("lost since");

        Files.createDirectory(folder.resolve("unmounted"));
        record();

        awaitRows(BROKEN_ZONES, "3");
    }

    @Test
    void anImageThatTheTableRefusesLeavesNoneOfItsRowsAndHoldsUpNoOther() throws Exception {
        record();
        awaitFirstImage();
        database().execute("""
                CREATE TRIGGER picky BEFORE INSERT ON zone_sample WHEN new.zone = 4 AND new.temperature IS NULL
                BEGIN SELECT RAISE(ABORT, 'no gaps in zone 4'); END""");

        controller.setSensorBroken(4, true);
        awaitLog("no gaps in zone 4");
        controller.setSensorBroken(4, false);
        controller.setSensorBroken(1, true);

        awaitRows(BROKEN_ZONES, "1");
        awaitRows(ROWS_PER_IMAGE, "4");
        eventually().untilAsserted(() -> assertThat(counts().lostEvents()).isPositive());
    }

    private static final String FORMAT_1 = """
            CREATE TABLE %s (sampled_at TIMESTAMP WITH TIME ZONE NOT NULL, line TEXT NOT NULL, address INTEGER NOT NULL,
            model TEXT NOT NULL, quality TEXT NOT NULL, reason TEXT, zone INTEGER, temperature NUMERIC, setpoint NUMERIC,
            is_on BOOLEAN, alarms TEXT%s)""";

    private void addOldRow(String line, String time) {
        database()
                .update(
                        "INSERT INTO zone_sample (sampled_at, line, address, model, quality) VALUES (?, ?, 1, 'sbc', 'offline')",
                        time,
                        line);
    }

    @Test
    void format1IsMigratedInPlaceAndThenHasEveryValue() throws Exception {
        database().execute(FORMAT_1.formatted("zone_sample", ""));
        addOldRow("demo", "2020-01-01T00:00:00.000Z");
        bus.add(5, "ssc", 1);
        newGateway();
        addRoute(GatewayTemplates.DATABASE, UNIT + "&name=Mould 7&parameters=xpHeating");
        camel.start();

        awaitRows(
                "SELECT DISTINCT name || '/' || port || '/' || remote FROM zone_sample WHERE flow NOT NULL AND parameters LIKE '{\"xpHeating\":%'",
                "Mould 7/sim/1");
        awaitRows("SELECT model FROM zone_sample WHERE port IS NULL", "sbc");
        awaitRows("SELECT name FROM sqlite_master WHERE type = 'index'", "zone_sample_time");
        // A zone's name is a label and no value. The column "name" is the controller's.
        assertThat(database().queryForList("SELECT * FROM zone_sample").get(0))
                .hasSize(Zone.class.getRecordComponents().length - 1 + 8);
    }

    /** The schema and the payload are those of a released store; never edit them. */
    @Test
    void whatWaitsInAStoreOfVersion1IsRecorded() throws Exception {
        Path file = folder.resolve("old").resolve("database-demo.db");
        Files.createDirectories(file.getParent());
        properties.setProperty("plant.store", file.getParent().toString());
        JdbcTemplate store = new JdbcTemplate(new DriverManagerDataSource("jdbc:sqlite:" + file));
        store.execute("""
                CREATE TABLE entry (id INTEGER PRIMARY KEY,
                target TEXT NOT NULL, payload TEXT NOT NULL, is_event INTEGER NOT NULL, size INTEGER NOT NULL)""");
        store.execute("PRAGMA user_version = 1");
        store.update("INSERT INTO entry VALUES (7, 'demo', ?1, 1, 64 + length('demo' || ?1))", """
                {"address":3,"model":"sbc","time":"2020-01-01T00:00:00Z","quality":"good",\
                "zones":[{"zone":1,"temperature":61.5,"setpoint":60.0,"on":true,"alarms":["pump"]}]}""");

        record();

        awaitRows(
                "SELECT temperature || ' ' || alarms FROM zone_sample WHERE address = 3 AND port IS NULL", "61.5 pump");
    }

    @Test
    void aTableThatCannotBeAlteredGoesOnInFormat1() throws Exception {
        database().execute(FORMAT_1.formatted("own", ""));
        database().execute("CREATE VIEW zone_sample AS SELECT * FROM own");
        database()
                .execute(
                        "CREATE TRIGGER pass INSTEAD OF INSERT ON zone_sample BEGIN INSERT INTO own (sampled_at, line, address, model, quality, zone) VALUES (new.sampled_at, new.line, new.address, new.model, new.quality, new.zone); END");

        record();

        awaitRows(ROWS_PER_IMAGE, "4");
        awaitLoggedOnce("stays in format 1");
    }

    @Test
    void aTableThatRefusesEveryImageLosesNone() throws Exception {
        database().execute(FORMAT_1.formatted("zone_sample", ", shift TEXT NOT NULL"));
        storeOldImages("database-demo", "demo", 700);
        record();
        awaitLog("refuses every image");

        database().execute("ALTER TABLE zone_sample DROP COLUMN shift");

        awaitRows("SELECT count(*) FROM zone_sample WHERE reason = 'gone'", "700");
        assertThat(counts().lostMeasurements() + counts().lostEvents()).isZero();
    }

    @Test
    void oneBadByteInTheStoreCostsOneImage() throws Exception {
        Path store = storeOldImages("database-demo", "demo", 20);
        String bytes = Files.readString(store, StandardCharsets.ISO_8859_1);
        Files.writeString(store, bytes.replace("\"old7\"", "\"old7x"), StandardCharsets.ISO_8859_1);

        record();

        awaitRows("SELECT count(*) FROM zone_sample WHERE reason = 'gone'", "19");
        assertThat(counts().lostMeasurements()).isOne();
    }

    @Test
    void keepDaysDeletesOnlyTheOldRowsOfItsOwnLine() throws Exception {
        database().execute(FORMAT_1.formatted("zone_sample", ""));
        String young = Instant.now().minus(Duration.ofDays(2)).toString();
        addOldRow("demo", young);
        addOldRow("other", "2020-01-01T00:00:00.000Z");
        addOldRow("demo ", "2020-01-02T00:00:00.000Z");
        database().execute("""
                WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 25000)
                INSERT INTO zone_sample (sampled_at, line, address, model, quality)
                SELECT strftime('%Y-%m-%dT%H:%M:%fZ', i, 'unixepoch'), 'demo', 1, 'sbc', 'offline' FROM n""");
        properties.setProperty("plant.keepDays", "3");

        record();

        awaitRows(
                "SELECT sampled_at FROM zone_sample WHERE model = 'sbc' ORDER BY 1", "2020-01-01T00:00:00.000Z", young);
    }

    @Test
    void rowsThatAreOldOnlyByAClockFarAheadStay() throws Exception {
        database().execute(FORMAT_1.formatted("zone_sample", ""));
        List.of("2016-01-01", "2016-03-01", "2016-03-03").forEach(day -> addOldRow("demo", day + "T12:00:00.000Z"));
        properties.setProperty("plant.keepDays", "30");

        record();

        awaitRows("SELECT substr(sampled_at, 6, 5) FROM zone_sample WHERE model = 'sbc' ORDER BY 1", "03-01", "03-03");
        awaitLoggedOnce("but by the records it is 2016-03-04");
    }

    @Test
    void anApplicationCanBringItsOwnDataSourceAndNameTheLinePerController() throws Exception {
        properties.remove("db.url");
        properties.setProperty("db.dataSource", "plant");
        newGateway().getRegistry().bind("plant", new DriverManagerDataSource(url));
        addRoute(GatewayTemplates.DATABASE, MULTIZONE);
        addRoute(GatewayTemplates.DATABASE, UNIT, "line", "hall 2");
        camel.start();

        awaitRows("SELECT DISTINCT line || '/' || address FROM zone_sample ORDER BY 1", "demo/9", "hall 2/5");
    }
}
