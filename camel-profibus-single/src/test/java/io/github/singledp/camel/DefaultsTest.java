// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import org.apache.camel.main.Main;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Options that come from {@code camel.component.singledp.*}. */
@Isolated("it changes the locale")
class DefaultsTest {
    private final Locale usual = Locale.getDefault();
    private final Main main = new Main();

    @AfterEach
    void stop() {
        main.stop();
        Locale.setDefault(usual);
    }

    private void set(String option, String value) {
        main.addInitialProperty("camel.component.singledp." + option, value);
    }

    private SingleDpEndpoint endpoint(String uri) {
        return main.getCamelContext().getEndpoint("singledp:" + uri, SingleDpEndpoint.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            watchdog               | 2S  | watchdog=2S must be a duration
            eeprom-interval        | 5M  | =5M must be a duration
            configuration.watchdog | 2S  | watchdog=2S must be a duration
            decimals               | N   | decimals=N must be a whole number
            maxSetpoint            | 8,5 | =8,5 must be a number
            """)
    void getTheChecksOfUriOptions(String option, String value, String message) {
        set(option, value);
        assertThatThrownBy(main::start).hasStackTraceContaining(message);
    }

    @Test
    void aDescriptionFileIsTheDefaultOfItsOwnNetworkAlone() {
        set("gsd", "a.gsd");
        set("configuration.gsdml", "a.xml");
        main.start();
        assertThat(endpoint("5?port=sim").getConfiguration())
                .extracting(SingleDpConfiguration::getGsd, SingleDpConfiguration::getGsdml)
                .containsExactly("a.gsd", null);
        assertThat(endpoint("5?port=profinet://none0/a").getConfiguration())
                .extracting(SingleDpConfiguration::getGsd, SingleDpConfiguration::getGsdml)
                .containsExactly(null, "a.xml");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tr-TR", "ar-EG"})
    void optionsAndTheirErrorsAreTheSameInEveryLocale(String locale) {
        Locale.setDefault(Locale.forLanguageTag(locale));
        set("eepromInterval", "7s");
        main.start();
        assertThat(endpoint("5?port=sim").getConfiguration().getEepromInterval())
                .hasSeconds(7);
        assertThat(endpoint("5?port=sim&eepromInterval=8s").getConfiguration().getEepromInterval())
                .hasSeconds(8);
        assertThatThrownBy(() -> endpoint("5?port=sim&eepromInterval=5M"))
                .hasStackTraceContaining("must be a duration");
        assertThatThrownBy(() -> endpoint("5?port=sim&model=ssc&queueSize=0").createProducer())
                .hasMessage("queueSize must be from 1 to 100000, not 0");
    }
}
