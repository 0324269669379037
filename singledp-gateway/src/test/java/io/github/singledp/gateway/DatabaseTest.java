package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedController;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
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

    private void use(String file) {
        url = "jdbc:sqlite:" + folder.resolve(file);
        properties.setProperty("db.url", url + "?busy_timeout=100");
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
    void aReaderThatLocksTheFileLosesNoRow() throws Exception {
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
        assertThat(counts().lostEvents()).isPositive();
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
