package io.github.singledp.examples;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples that log, write files and fill a database. */
class RecordingTest {
    private static final String HOSTILE_LINE = "hall 1'); DROP TABLE zone_sample; --";
    private static final String TIME = "\\d{4}-\\d\\d-\\d\\dT[\\d:.]{12}Z";

    @TempDir
    private Path folder;

    @Test
    void firstLightLogsImages() throws IOException {
        try (Launched run = Launched.example(folder, "first-light.yaml")) {
            run.awaitLog("\"setpoint\":80.0");
        }
    }

    private List<String> lines(String extension) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder.resolve("data"))) {
            for (Path file : files.filter(each -> each.toString().endsWith(extension))
                    .sorted()
                    .toList()) {
                String day = file.getFileName().toString().replace(extension, "");
                assertThat(Files.readAllLines(file))
                        .allMatch(line -> line.contains(day + "T") || line.startsWith("time,"));
                lines.addAll(Files.readAllLines(file));
            }
        }
        return lines;
    }

    @Test
    void filesAreNamedByTheDayAndGoOnAfterARestart() throws IOException {
        try (Launched ignored = Launched.example(folder, "files.yaml")) {
            Launched.eventually().until(() -> lines(".csv").size() > 8);
        }
        try (Launched ignored = Launched.example(folder, "files.yaml", "plant.port=" + folder.resolve("absent"))) {
            Launched.eventually()
                    .until(() -> lines(".csv").stream().anyMatch(line -> line.matches(TIME + ",9,offline,,,,,")));
        }
        assertThat(lines(".csv").get(0)).isEqualTo("time,address,quality,zone,temperature,setpoint,on,alarms");
        assertThat(lines(".csv").get(4)).matches(TIME + ",9,good,4,\\d+\\.\\d,225.0,true,");
        assertThat(lines(".jsonl")).isNotEmpty().allMatch(line -> line.matches("\\{\"address\":9,.*}"));
    }

    @Test
    void sqliteGetsOneRowPerZone() throws IOException {
        fills("jdbc:sqlite:" + folder.resolve("singledp.db"));
    }

    @Test
    @Tag("services")
    void postgresqlGetsTheSameRows() throws IOException {
        String url = requireNonNull(
                System.getenv("SINGLEDP_TEST_POSTGRESQL"),
                "SINGLEDP_TEST_POSTGRESQL: the JDBC URL of an empty database");
        fills(url, "db.url=" + url);
    }

    private void fills(String url, String... properties) throws IOException {
        String settings = String.join("\n", properties) + "\nplant.line=" + HOSTILE_LINE;
        try (Launched ignored = Launched.example(folder, "database.yaml", settings)) {
            Launched.eventually()
                    .untilAsserted(() -> assertThat(
                                    query(
                                            url,
                                            "SELECT DISTINCT line, address, model, zone, CAST(setpoint AS INTEGER), alarms FROM zone_sample WHERE is_on AND temperature > 100 ORDER BY zone"))
                            .containsExactly(
                                    HOSTILE_LINE + "|9|r4000|1|210|",
                                    HOSTILE_LINE + "|9|r4000|2|215|",
                                    HOSTILE_LINE + "|9|r4000|3|220|",
                                    HOSTILE_LINE + "|9|r4000|4|225|"));
        }
        try (Launched ignored =
                Launched.example(folder, "database.yaml", settings, "plant.port=" + folder.resolve("absent"))) {
            Launched.eventually()
                    .untilAsserted(() -> assertThat(
                                    query(
                                            url,
                                            "SELECT DISTINCT quality, zone, temperature FROM zone_sample WHERE reason LIKE '%does not exist%'"))
                            .containsExactly("offline|null|null"));
        }
    }

    private static List<String> query(String url, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            List<String> found = new ArrayList<>();
            while (rows.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    row.add(rows.getString(column));
                }
                found.add(row.toString());
            }
            return found;
        }
    }
}
