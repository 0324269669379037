// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SpellingsTest {
    private static final IoLengths CHANNEL = new IoLengths(8, 8);

    @Test
    void eightBytesEachWayHaveAllTheirUsualSpellings() {
        assertThat(Spellings.of(CHANNEL, Map.of()))
                .extracting(Bytes::toString)
                .contains("b7", "37", "f3", "73", "a7 97", "97 a7", "27 17", "17 27");
    }

    @Test
    void aCombinedModuleIsFirstTriedAsItsKnownPartsInARow() {
        Map<IoLengths, Bytes> known = Map.of(CHANNEL, Bytes.hex("b7"), new IoLengths(3, 17), Bytes.hex("9f 90 a2"));
        assertThat(Spellings.of(new IoLengths(11, 25), known).get(0)).hasToString("9f 90 a2 b7");
    }

    @Test
    void everySpellingAddsUpToItsLengths() {
        for (int outputs = 1; outputs <= 56; outputs++) {
            for (int inputs = 1; inputs <= 74; inputs++) {
                IoLengths lengths = new IoLengths(outputs, inputs);
                assertThat(Spellings.of(lengths, Map.of(CHANNEL, Bytes.hex("f3"))))
                        .extracting(IoLengths::of)
                        .containsOnly(lengths);
            }
        }
    }
}
