// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.gateway.internal.block.Json;
import java.sql.Types;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The columns of the table {@code zone_sample}. Each format has those of the one before. */
record Column(String name, String type, int format, Function<Row, @Nullable Object> value) {

    /** An offline image has one row, without a zone. */
    record Row(
            String line,
            @Nullable String port,
            ProcessImage image,
            @Nullable Zone zone) {}

    private static final String TEXT = "TEXT";
    private static final String INTEGER = "INTEGER";
    private static final String NUMERIC = "NUMERIC";
    private static final String BOOLEAN = "BOOLEAN";
    private static final Map<String, Integer> JDBC_TYPES =
            Map.of(INTEGER, Types.INTEGER, NUMERIC, Types.NUMERIC, BOOLEAN, Types.BOOLEAN);

    private static final List<Column> ALL = List.of(
            new Column(
                    "sampled_at",
                    "TIMESTAMP WITH TIME ZONE NOT NULL",
                    1,
                    row -> Columns.time(row.image().time())),
            new Column("line", "TEXT NOT NULL", 1, Row::line),
            new Column("address", "INTEGER NOT NULL", 1, row -> row.image().address()),
            new Column("model", "TEXT NOT NULL", 1, row -> row.image().model()),
            new Column(
                    "quality", "TEXT NOT NULL", 1, row -> row.image().quality().toString()),
            new Column("reason", TEXT, 1, row -> row.image().reason()),
            ofZone("zone", INTEGER, 1, Zone::zone),
            ofZone("temperature", NUMERIC, 1, Zone::temperature),
            ofZone("setpoint", NUMERIC, 1, Zone::setpoint),
            ofZone("is_on", BOOLEAN, 1, Zone::on),
            ofZone("alarms", TEXT, 1, Columns::alarms),
            new Column("name", TEXT, 2, row -> row.image().name()),
            new Column("port", TEXT, 2, Row::port),
            ofZone("setpoint_rejected", BOOLEAN, 2, Zone::setpointRejected),
            ofZone("remote", BOOLEAN, 2, Zone::remote),
            ofZone("second_setpoint", BOOLEAN, 2, Zone::secondSetpoint),
            ofZone("autotuning", BOOLEAN, 2, Zone::autotuning),
            ofZone("cool_down", BOOLEAN, 2, Zone::coolDown),
            ofZone("evacuating", BOOLEAN, 2, Zone::evacuating),
            ofZone("external_sensor", BOOLEAN, 2, Zone::externalSensor),
            ofZone("leak_stop", BOOLEAN, 2, Zone::leakStop),
            ofZone("ramping", BOOLEAN, 2, Zone::ramping),
            ofZone("return_temperature", NUMERIC, 2, Zone::returnTemperature),
            ofZone("film_temperature", NUMERIC, 2, Zone::filmTemperature),
            ofZone("flow", NUMERIC, 2, Zone::flow),
            ofZone("pressure", NUMERIC, 2, Zone::pressure),
            ofZone("power", NUMERIC, 2, Zone::power),
            ofZone("output", NUMERIC, 2, Zone::output),
            ofZone("undefined_alarm_bits", INTEGER, 2, Zone::undefinedAlarmBits),
            ofZone("parameters", TEXT, 2, zone -> zone.parameters() == null ? null : Json.of(zone.parameters())));

    private static Column ofZone(String name, String type, int format, Function<Zone, @Nullable Object> value) {
        return new Column(name, type, format, row -> row.zone() == null ? null : value.apply(row.zone()));
    }

    static List<Column> ofFormat(int format) {
        return ALL.stream().filter(column -> column.format <= format).toList();
    }

    static String join(List<Column> columns, Function<Column, String> text) {
        return columns.stream().map(text).collect(Collectors.joining(", "));
    }

    String definition() {
        return name + " " + type;
    }

    /** For a null, which a driver would otherwise ask the server about. */
    int jdbcType() {
        return JDBC_TYPES.getOrDefault(type, Types.VARCHAR);
    }
}
