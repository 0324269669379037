// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    /** In Arabic, which has digits of its own. */
    private Launched launch(Path routes, String... properties) throws IOException {
        return Launched.run(folder, Launched.inLocale("ar", "EG"), List.of(routes), properties);
    }

    private long count(String extension, String pattern) throws IOException {
        return lines(extension).stream().filter(line -> line.matches(pattern)).count();
    }

    @Test
    void theReleasedExampleStillWritesFilesAndTodaysGoesOnInThem() throws IOException {
        String row = TIME + ",9,good,4,\\d+\\.\\d,225.0,true,";
        String image = "\\{\"address\":9,\"model\":\"r4000\",\"time\":\"" + TIME + "\",\"quality\":\"good\",.*}";
        try (Launched ignored = launch(Launched.released("files.yaml"))) {
            Launched.eventually().until(() -> count(".csv", row) > 0 && count(".jsonl", image) > 0);
        }
        List<String> releasedRows = lines(".csv");
        long rows = count(".csv", row);
        long images = count(".jsonl", image);

        try (Launched ignored = launch(Launched.route("files.yaml"))) {
            Launched.eventually().until(() -> count(".csv", row) > rows && count(".jsonl", image) > images);
        }

        assertThat(lines(".csv"))
                .startsWith(releasedRows.toArray(String[]::new))
                .first()
                .isEqualTo("time,address,quality,zone,temperature,setpoint,on,alarms");
        assertThat(lines(".csv")).allMatch(line -> line.split(",", -1).length == 8);
    }

    @Test
    void theReleasedExampleStillFillsSqliteAndTodaysGoesOnInItsTable() throws IOException, SQLException {
        String url = "jdbc:sqlite:" + folder.resolve("singledp.db");
        fills(url);
        assertThat(query(
                        url,
                        "SELECT DISTINCT typeof(sampled_at), length(sampled_at), typeof(setpoint), is_on, reason"
                                + " FROM zone_sample WHERE zone = 1"))
                .containsExactly("text|24|integer|1|null");
    }

    @Test
    @Tag("services")
    void postgresqlGetsTheSameRowsAlsoAfterALostConnection() throws IOException, SQLException {
        String url = requireNonNull(
                System.getenv("SINGLEDP_TEST_POSTGRESQL"),
                "SINGLEDP_TEST_POSTGRESQL: the JDBC URL of an empty database");
        // Here it is today's example that makes the table.
        try (Launched run = launch(Launched.route("database.yaml"), "db.url=" + url, "plant.line=first")) {
            awaitZones(url, "first");
            query(
                    url,
                    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
                            + " WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()");
            run.awaitLog("recording again");
            try (Connection connection = DriverManager.getConnection(url);
                    Statement statement = connection.createStatement()) {
                statement.execute("ALTER TABLE zone_sample ADD CHECK (line <> 'first') NOT VALID");
            }
            run.awaitLog("the table refuses every image");
        }
        fills(url, "db.url=" + url);
    }

    private void fills(String url, String... properties) throws IOException {
        String settings = String.join("\n", properties);
        try (Launched ignored = launch(Launched.released("database.yaml"), settings)) {
            awaitZones(url, "demo");
        }
        // A second controller, on a port that is missing.
        Path offline = Files.writeString(
                folder.resolve("offline.yaml"),
                Files.readString(Launched.route("database.yaml")).replace("plant.port", "absent.port"));
        try (Launched ignored = Launched.run(
                folder,
                Map.of(),
                List.of(Launched.route("database.yaml"), offline),
                settings,
                "plant.line=" + HOSTILE_LINE,
                "plant.events=true",
                "plant.keepDays=90",
                "absent.port=" + folder.resolve("absent"))) {
            awaitZones(url, HOSTILE_LINE);
            awaitRows(
                    url,
                    "SELECT DISTINCT quality, zone, temperature, alarms FROM zone_sample"
                            + " WHERE reason LIKE '%does not exist%'",
                    "offline|null|null|null");
            awaitRows(
                    url,
                    "SELECT DISTINCT event FROM controller_event WHERE occurred_at > '2020-01-01T00:00:00.000Z' ORDER BY 1",
                    "offline",
                    "online",
                    "started");
        }
        awaitZones(url, "demo");
    }

    private static void awaitZones(String url, String line) {
        awaitRows(
                url,
                "SELECT DISTINCT address, model, zone, CAST(setpoint AS INTEGER), alarms FROM zone_sample"
                        + " WHERE is_on AND temperature > 100 AND line = '" + line.replace("'", "''")
                        + "' ORDER BY zone",
                "9|r4000|1|210|",
                "9|r4000|2|215|",
                "9|r4000|3|220|",
                "9|r4000|4|225|");
    }

    private static void awaitRows(String url, String sql, String... rows) {
        Launched.eventually().untilAsserted(() -> assertThat(query(url, sql)).containsExactly(rows));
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

    /** Needs root, to mount a small disk. */
    @ParameterizedTest
    @Tag("services")
    @ValueSource(booleans = {false, true})
    void keepDaysMakesRoomInADatabaseOnAFullDisk(boolean gatewayRuns) throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        String url = "jdbc:sqlite:" + disk.resolve("singledp.db");
        List<String> mount = List.of("mount", "-t", "tmpfs", "-o", "size=8m", "test", disk.toString());
        assertThat(new Launched(folder, mount).exitStatus()).isZero();
        try {
            try (Launched run = launch(Launched.route("database.yaml"), "db.url=" + url)) {
                awaitZones(url, "demo");
                query(url, """
                        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
                        INSERT INTO zone_sample (sampled_at, line, address, model, quality)
                        SELECT strftime('%Y-%m-%dT%H:%M:%fZ', 'now', '-20 days', i || ' seconds'), 'demo', 1, 'old', 'offline'
                        FROM n RETURNING 1""");
                query(url, "PRAGMA wal_checkpoint(TRUNCATE)");
                if (gatewayRuns) {
                    fill(disk.resolve("filler"));
                    run.awaitLog("is full");
                }
            }
            fill(disk.resolve("more filler"));
            String restart = Instant.now().toString();

            try (Launched ignored = launch(Launched.route("database.yaml"), "db.url=" + url, "plant.keepDays=7")) {
                Launched.eventually().until(() -> disk.toFile().getUsableSpace() > 1 << 20);
                awaitRows(url, "SELECT count(*) FROM zone_sample WHERE model = 'old'", "0");
                awaitRows(url, "SELECT max(sampled_at) > '" + restart + "' FROM zone_sample", "1");
                awaitRows(url, "SELECT * FROM pragma_journal_mode, pragma_integrity_check", "wal|ok");
            }
        } finally {
            new Launched(folder, List.of("umount", "--lazy", disk.toString())).exitStatus();
        }
    }

    private static void fill(Path file) {
        assertThatIOException().isThrownBy(() -> Files.write(file, new byte[9 << 20]));
    }
}
