// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.telegram.Service;
import org.junit.jupiter.api.Test;

class SilencesTest {
    @Test
    void oneAnswerThatWasNoiseDoesNotMakeUsWaitForAServiceForGood() {
        Silences silences = new Silences();
        silences.answered(Service.READ_INPUTS);
        silences.unanswered(Service.READ_INPUTS);
        silences.unanswered(Service.READ_INPUTS);
        assertThat(silences.mayBeLacking(Service.READ_INPUTS)).isFalse();

        silences.unanswered(Service.READ_INPUTS);
        assertThat(silences.mayBeLacking(Service.READ_INPUTS)).isTrue();
    }
}
