// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.Faults;
import io.github.singledp.service.files.SourceFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ValidationTest {
    private static final String UNIT = "defaults: {port: sim}\ncontrollers:\n  - {address: 5, model: ssc}\n";

    @TempDir
    private Path folder;

    private static List<String> check(String plant, String routes, String properties) {
        Faults faults = new Faults();
        Validation.check(
                Configuration.of(
                        List.of(new SourceFile("plant.yaml", plant), new SourceFile("routes.yaml", routes)),
                        new SourceFile("p.properties", properties),
                        faults),
                faults);
        return faults.lines();
    }

    /** A semicolon stands for the end of a line. */
    private static String lines(String text) {
        return text.replace(";", "\n");
    }

    @Test
    void everyFaultIsNamedInOneRun() {
        assertThat(check("""
                defaults: {port: /dev/ttyUSB9, baudRate: 187.5k, heartbeat: soon}
                controllers:
                  - {address: 5, model: ssc, allow: [setpont1, onn], minSetpoint: 9, maxSetpoint: 1}
                  - {address: 9, model: r4000, zone: 4}
                  - {address: 5, model: sbc}
                  - address: 7
                    model: sbc
                    baudRate: 19200
                    readonly: true
                  - {address: 8, model: r400}
                to: [mqt]
                plant: {keepDay: 90, line: a+b}
                camel: {main: {shutdownTimout: 9}}
                """, "- from: {uri: 'singledp:6?port=sim&mdel=ssc', steps: [stop: {}]}", "mqtt.retian=false"))
                .zipSatisfy(
                        List.of(
                                "p.properties:1: warning: .*did you mean 'mqtt.retain'\\?",
                                "plant.yaml:1: heartbeat=soon must be a duration.*",
                                "plant.yaml:3: .*did you mean 'setpoint1'\\?",
                                "plant.yaml:3: .*did you mean 'on'\\?",
                                "plant.yaml:3: minSetpoint=9.0 contradicts maxSetpoint=1.0",
                                "plant.yaml:4: .*did you mean 'zones'\\?",
                                "plant.yaml:5: .*listed already, on line 3.*",
                                "plant.yaml:8: baudRate=19200 .* contradicts baudRate=187500 .*line 3.*",
                                "plant.yaml:9: .*did you mean 'readOnly'\\?",
                                "plant.yaml:10: .*did you mean '?r4000.*",
                                "plant.yaml:11: .*did you mean 'mqtt'\\?",
                                "plant.yaml:12: .*did you mean 'keepDays'\\?",
                                "plant.yaml:12: plant.line=a\\+b .*",
                                "plant.yaml:13: .*did you mean 'camel.main.shutdownTimeout'\\?",
                                "routes.yaml:1: .*did you mean 'model'\\?"),
                        (line, expected) -> assertThat(line).matches(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `  - {model: ssc}`                                        | 4: address is missing
            `  - {address: 126, model: ssc}`                          | 4: the station address must be from 0 to 125
            `  - {address: 1, model: ssc}`                            | 4: the station address 1 is also masterAddress
            `  - {address: 0x10, model: ssc}`                         | 4: address=0x10 must be a whole number
            `  - {address: 6}`                                        | 4: model is missing
            `  - {address:6, model: ssc}`                             | 4: write a colon and a blank after address
            `  - {address: 6, model: r4000}`                          | 4: model=r4000 needs zones
            `  - {address: 6, model: r4000, zones: 17}`               | 4: zones must be from 1 to 16
            `  - {address: 6, model: ssc, zoneNames: [a, b]}`         | 4: zoneNames has 2 names for 1 zone
            `  - {address: 6, model: ssc, maxSetpoint: 80,5}`         | 4: a comma ends the value of maxSetpoint
            `  - {address: 6, model: ssc, readOnly: yes}`             | 4: readOnly=yes must be true or false
            `  - {address: 6, model: ssc, readOnly: }`                | 4: readOnly has no value
            `  - {address: 6, model: ssc, allow: []}`                 | 4: allow is empty
            `  - {address: 6, model: ssc, name: Mould #7}`            | 4: the { that opens here
            `  - {address: 6, model: ssc, name: !hot half}`           | 4: YAML drops a word that begins with !
            `  - {address: 6, model: ssc, name: &co half}`            | 4: YAML drops a word that begins with &
            `  - {address: 6, model: ssc, name: {{env:NAME}}}`        | 4: a placeholder needs quotes
            `  - {address: 6, model: ssc, name: '{{env:NO_SUCH}}'}`   | 4: the environment variable NO_SUCH is not set
            `  - {address: 6, model: ssc, gsd: absent.gsd}`           | absent.gsd
            `  - {address: 6, model: ssc, port: "C:\\dev"}`           | 4: a backslash between double quotes
            `  - {address: 6, model: ssc, commandsFrom: mqtt}`        | 4: commandsFrom has mqtt, which is not among
            `  - address: 6;    model: ssc;    address: 7`            | 6: address is stated twice, first on line 4
            `  - address: 6;\tmodel: ssc`                             | 5: YAML takes no tabs
            `  - {address: 5, model: ssc, port: COM3};to: [mqtt]`     | 4: this controller and the one on line 3 would share the MQTT topics
            `to: files;commandsFrom: files`                           | 5: no commands can come from files
            `plant.line: press-4`                                     | 4: unknown key 'plant.line' in the plant file; write it as plant: {line: ...}
            `mqtt: {keepAlive: -1}`                                   | 4: mqtt.keepAlive=-1 must be a whole number
            `to: [mqtt];mqtt:;  url: "gopher://broker"`               | plant.yaml:6:
            `to: [database];db: {url: "jdbc:nosuch:x"}`               | 5: no JDBC driver takes db.url
            `http: {port: 70000}`                                     | 4: http.port=70000 must be
            `camel: {componet: {singledp: {readOnly: true}}}`         | did you mean 'camel.component.singledp.readOnly'?
            `camel: {component.singledp.readOnyl: true}`              | did you mean 'camel.component.singledp.readOnly'?
            `users: {ann: {token: short}}`                            | 4: the token of ann must have at least 16
            `users: {ann: {token: 0123456789abcdef, allow: setpoint}}`| did you mean 'setpoint1'?
            `users:;  a: {token: 0123456789abcdef};  b: {token: 0123456789abcdef}` | 6: b has the same token as a
            `---;to: [mqtt]`                                          | 5: a second document
            """)
    void oneSlipIsOneFault(String added, String expected) {
        assertThat(check(UNIT + lines(added), "", ""))
                .singleElement()
                .asString()
                .contains(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            `- from:;    uri: singledp:6?port=sim&model=ssc&baudRate=19200;    steps: [stop: {}]` | plant.yaml:3: baudRate=93750 on singledp:5 contradicts baudRate=19200 on singledp:6, and both use the same port; make them equal (see routes.yaml:2)
            `- from:;    uri: direct:a;    steps:;      - to: singledp:6?port=sim&model=ssc&allow=of` | routes.yaml:4: allow=of
            `- from:;    uri: direct:a;    stpes: []`                 | did you mean 'steps'?
            `- from: {uri: 'nosuch:a', steps: [stop: {}]}`            | routes.yaml:1: there is no component nosuch
            `- from: {uri: 'direct:{{absent}}', steps: [stop: {}]}`   | [absent]
            `#;- templatedRoute: {routeTemplateRef: singledp-mqt}`    | did you mean 'singledp-mqtt'?
            `- route: {id: a, from: {uri: 'direct:a', steps: [stop: {}]}};- route: {id: a, from: {uri: 'direct:b', steps: [stop: {}]}}` | uplicate
            `- from: {uri: 'singledp:6?port=sim&model=ssc&name=1+2', steps: [stop: {}]}` | routes.yaml:1: warning: in a URI, + stands for a blank
            """)
    void routeFilesAreCheckedBesideIt(String routes, String expected) {
        assertThat(check(UNIT, lines(routes), "")).singleElement().asString().contains(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mqtt: {password: ab,s3cret}",
                "mqtt: {password: ab,s3cret: x}",
                "mqtt: {password:s3cret}",
                "mqtt: {password: *s3cret}",
                "mqtt: {password: \"\\s3cret\"}",
                "mqtt: {password: '{{s3cret}}'}",
                "mqtt: {password: s3cret: x}",
                "users: {ann: s3cret}",
                "users: {ann: {token: s3cret}}",
                "camel: {component.paho.passwort: s3cret}",
                "to: [database]\ndb: {url: 'jdbc:nosuch://u:s3cret@host'}"
            })
    void noFaultPrintsASecret(String added) {
        assertThat(check(UNIT + added, "", "")).isNotEmpty().noneMatch(line -> line.contains("s3cret"));
    }

    @Test
    void aPropertyThatNothingReadsIsOnlyAWarningAndTheUsersOwnPlaceholdersAreRead() {
        assertThat(check("", "- from: {uri: 'singledp:5?port={{my.port}}&model=ssc', steps: [stop: {}]}", """
                my.port={{my.other}}
                my.other=sim
                camel.componet.singledp.readOnly=true
                camel.main.shutdown-timeout=9
                """))
                .containsExactly("p.properties:3: warning: nothing reads the property camel.componet.singledp.readOnly;"
                        + " did you mean 'camel.component.singledp.readOnly'?");
    }

    @Test
    void aSettingWithTwoValuesIsAFaultUnderEitherOfItsNames() {
        assertThat(check(UNIT + "mqtt: {url: 'tcp://a'}", "", "camel.component.paho.broker-url=tcp://b"))
                .containsExactly("plant.yaml:4: mqtt.url has another value on p.properties:1; remove one");
    }

    @Test
    void itOpensNoPortAndMakesNoFile() throws IOException {
        try (ServerSocketChannel server =
                ServerSocketChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))) {
            assertThat(check(
                            """
                    defaults: {port: 'tcp://127.0.0.1:PORT', zones: 4}
                    controllers: [{address: 5, model: ssc}, {address: 9, model: r4000}]
                    to: [mqtt, sparkplug, files]
                    plant: {store: 'HOME/store', folder: 'HOME/data'}
                    mqtt: {url: 'tcp://127.0.0.1:PORT'}
                    """.replace("PORT", "" + server.socket().getLocalPort())
                                    .replace("HOME", folder.toString()),
                            "",
                            ""))
                    .isEmpty();
            server.configureBlocking(false);
            assertThat(server.accept()).isNull();
        }
        assertThat(folder).isEmptyDirectory();
    }
}
