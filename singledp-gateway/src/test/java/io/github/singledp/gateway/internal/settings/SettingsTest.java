// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HashMap;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.PropertiesFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each in an application with Camel's own properties, and with the literal ones of {@code singledp run}. */
class SettingsTest {
    private final Map<String, String> environment = new HashMap<>();

    private CamelContext camel(boolean isLiteral, String name, String value) {
        CamelContext camel = new DefaultCamelContext(false);
        if (isLiteral) {
            camel.setPropertiesComponent(new LiteralProperties());
        }
        camel.getPropertiesComponent().addInitialProperty(name, value);
        camel.getPropertiesComponent().addInitialProperty("own", "C:\\a");
        camel.getPropertiesComponent().addPropertiesFunction(new PropertiesFunction() {
            @Override
            public String getName() {
                return "env";
            }

            @Override
            public String apply(String variable) {
                return environment.get(variable);
            }
        });
        camel.build();
        return camel;
    }

    @Property(tries = 150, seed = "1")
    void aSecretMayHaveAnyCharacter(
            @ForAll @Chars({'{', '}', '\\', '?', '\'', '@', '[', ' ', 'a', ':'}) String secret,
            @ForAll boolean isLiteral) {
        environment.put("SECRET", secret);
        CamelContext camel = camel(isLiteral, "db.password", "{{env:SECRET}}");

        assertThat(new Settings(camel).get(Setting.DB_PASSWORD)).isEqualTo(secret);
        if (isLiteral) {
            String uri = camel.resolvePropertyPlaceholders("x:y?password={{db.password}}");
            assertThat(camel.resolvePropertyPlaceholders(uri)).isEqualTo("x:y?password=" + secret);
            assertThat(camel.resolvePropertyPlaceholders(secret)).isEqualTo(secret);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ' records\t'        | records
            D:\\data\\          | D:\\data\\
            a}}b                | a}}b
            {{own}}\\b          | C:\\a\\b
            {{none:{{own}}}}    | C:\\a
            \\{{a\\}}b          | {{a}}b
            """)
    void aValueKeepsItsBackslashesAndPlaceholdersWork(String typed, String value) {
        for (boolean isLiteral : new boolean[] {false, true}) {
            assertThat(new Settings(camel(isLiteral, "plant.folder", typed)).get(Setting.FOLDER))
                    .isEqualTo(value);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            db.password | {{env:NONE}}                | db.password: the environment variable NONE is not set
            db.password | a{{hunter2}}b               | write {{env:NAME}}
            db.url      | {{env:SECRET}}{{none}}      | db.url: Property with key [none] not found
            db.url      | {{env:SECRET}}}}            | db.url: Missing {{
            """)
    void aFailureNamesTheSettingAndNoSecret(String name, String typed, String message) {
        environment.put("SECRET", "hunter2");
        for (boolean isLiteral : new boolean[] {false, true}) {
            Settings settings = new Settings(camel(isLiteral, name, typed));

            assertThatIllegalArgumentException()
                    .isThrownBy(() -> Setting.all().forEach(settings::stated))
                    .withMessageContaining(message)
                    .withMessageNotContaining("hunter2")
                    .withNoCause();
        }
    }
}
