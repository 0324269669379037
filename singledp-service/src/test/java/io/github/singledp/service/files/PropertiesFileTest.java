// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.service.files.PropertiesFile.Entry;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Properties;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropertiesFileTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            'plant.line=hall1 '                  | hall1
            'plant.port = COM3\t\u00a0'          | COM3
            plant.folder=C:\\users\\op           | C:\\users\\op
            plant.folder=D:\\data\\new           | D:\\data\\new
            plant.folder=D:\\data\\              | D:\\data\\
            'plant.folder=D:\\data\\ '           | D:\\data\\
            plant.folder=data\\new\\             | data\\new\\
            plant.folder=\\\\nas\\temp           | \\\\nas\\temp
            plant.port=\\\\.\\COM10              | \\\\.\\COM10
            db.url=jdbc:sqlite:C:\\new\\x.db     | jdbc:sqlite:C:\\new\\x.db
            plant.folder=C:\\\\users\\\\op       | C:\\users\\op
            plant.folder=C\\:\\\\users           | C:\\users
            plant.line=D\\u00fcse                | Düse
            own.folder=C:\\temp\\new             | C:\\temp\\new
            own.folder=data\\users               | data\\users
            own.separator=a\\tb                  | 'a\tb'
            'own.separator=,\\ '                 | ', '
            'db.password=pa\\ss '                | 'pa\\ss '
            'db.password={{env:SECRET}} '        | {{env:SECRET}}
            """)
    void aValueIsTakenAsItWasMeantAndSwallowsNoSetting(String line, String value) {
        assertThat(PropertiesFile.parse(line + "\r\nplant.keepDays=9"))
                .map(Entry::value)
                .containsExactly(value, "9");
    }

    @Test
    void aLineIsStillContinuedAndEntriesKnowTheirLines() {
        assertThat(PropertiesFile.parse("""
                        # A comment \\
                        camel.component.paho.serverURIs: tcp://a.b:1,\\
                            tcp://c.d:1,\\
                        tcp://e.f:1

                          own value
                        """))
                .containsExactly(
                        new Entry(2, "camel.component.paho.serverURIs", "tcp://a.b:1,tcp://c.d:1,tcp://e.f:1"),
                        new Entry(6, "own", "value"));
    }

    @Property(tries = 500, seed = "1")
    void whatJavaHasStoredIsReadAsJavaReadsIt(
            @ForAll @Chars({'a', 'u', '.', ' ', ':', '=', '\\', '#', 'ü'}) String key,
            @ForAll @Chars({'C', 'u', 'n', ' ', ':', '=', '\\', '#', '\n', '€'}) String text)
            throws IOException {
        Properties stored = new Properties();
        stored.setProperty(key, text + "x");
        StringWriter file = new StringWriter();
        stored.store(file, null);

        assertThat(PropertiesFile.toProperties(PropertiesFile.parse(file.toString())))
                .isEqualTo(stored);
    }

    @Property(tries = 500, seed = "1")
    void anyTextCanBeReadAndLeavesTheNextSettingAlone(
            @ForAll @Chars({'C', 'u', '0', ' ', ':', '=', '\\', '#', '\n', '\r', '\u2028'}) String noise) {
        assertThat(PropertiesFile.parse(noise + "\nplant.line=last")).last().returns("last", Entry::value);
    }
}
