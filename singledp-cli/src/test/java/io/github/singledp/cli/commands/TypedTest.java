// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.service.support.Failure;
import java.math.BigDecimal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class TypedTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"80,5|80.5", "0,125|0.125", "1.000|1.000", "On|true", "OFF|false", "1,000.5|1,000.5", "null|null"})
    void values(String typed, String taken) {
        assertThat(Typed.value(typed)).isEqualTo(taken);
    }

    @Property(seed = "1", tries = 300)
    void aDecimalCommaMeansWhatThePointDoes(@ForAll short digits, @ForAll @IntRange(min = 1, max = 2) int places) {
        String withPoint = BigDecimal.valueOf(digits, places).toPlainString();
        assertThat(Typed.value(withPoint.replace('.', ','))).isEqualTo(withPoint);
    }

    @Property(seed = "1", tries = 300)
    void whatCouldBeThousandsIsRefused(@ForAll @IntRange(min = 1000, max = 999_999) int number) {
        String typed = BigDecimal.valueOf(number, 3).toPlainString().replace('.', ',');
        assertThatThrownBy(() -> Typed.value(typed)).isInstanceOf(Failure.class).hasMessageContaining("" + number);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"93750|93750", "187.5k|187500", "93,75 kBaud|93750", "45.45K|45450", "1.5M|1500000", "12m|12000000"
            })
    void baudRates(String typed, int rate) {
        assertThat(new Typed.Baud().convert(typed)).isEqualTo(rate);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "k", "187.5", "-9600", "999999M", "1.5G"})
    void noBaudRates(String typed) {
        assertThatThrownBy(() -> new Typed.Baud().convert(typed)).isInstanceOf(TypeConversionException.class);
    }
}
