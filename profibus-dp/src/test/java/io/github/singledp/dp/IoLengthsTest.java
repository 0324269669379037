// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IoLengthsTest {
    @ParameterizedTest
    @CsvSource({
        "22 1f 10, 3, 17",
        "00, 0, 0",
        "b7, 8, 8",
        "f3, 8, 8",
        "61 50, 4, 2",
        "c0 02 10, 3, 17",
        "c2 41 c3 aa bb, 4, 8",
        "40 3f 8f 00, 1, 64",
        "02 ff ff 10, 0, 1"
    })
    void addsUpCompactAndSpecialIdentifiers(String config, int outputs, int inputs) {
        assertThat(IoLengths.of(Bytes.hex(config))).isEqualTo(new IoLengths(outputs, inputs));
    }

    @Test
    void refusesASpecialIdentifierThatIsCutShort() {
        assertThatThrownBy(() -> IoLengths.of(Bytes.hex("c1 02 10"))).hasMessageContaining("0xC1");
    }

    @Property(seed = "1", tries = 200)
    void madeUpIdentifiersHaveTheLengths(
            @ForAll @IntRange(max = 244) int outputs, @ForAll @IntRange(max = 244) int inputs) {
        IoLengths lengths = new IoLengths(outputs, inputs);
        assertThat(IoLengths.of(lengths.identifiers())).isEqualTo(lengths);
    }
}
