// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class LabelsTest {
    @Property(tries = 300, seed = "1")
    void anyNamesSurviveTheOption(
            @ForAll @Size(max = 16)
                    List<@Chars({'a', ',', '\\', 'ü', '+'}) @StringLength(min = 1, max = 6) String> names) {
        assertThat(Labels.of(null, Labels.optionFor(names), 16).zoneNames()).isEqualTo(names);
    }

    @Test
    void aZoneMayBeLeftOutButNoneMayBeAdded() {
        assertThat(Labels.of(null, "Nozzle, , A\\B,", 3).zoneNames()).containsExactly("Nozzle", "", "A\\B");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Labels.of(null, "a,b", 1))
                .withMessageContaining("2 names for 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Labels.of(null, "a\nb", 1))
                .withMessageContaining("one line");
    }
}
