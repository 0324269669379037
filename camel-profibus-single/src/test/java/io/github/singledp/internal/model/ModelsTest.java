// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModelsTest {
    @ParameterizedTest
    @ValueSource(strings = {"sbc-t", "sbct", "SBC_T", " Sbc T "})
    void aModelIsFoundHoweverItIsTyped(String typed) {
        assertThat(Models.named(typed).name()).isEqualTo("sbc-t");
    }
}
