// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.IoLengths;
import org.junit.jupiter.api.Test;

class ReadinessTest {

    private static final IoLengths PROCESS = new IoLengths(3, 17);
    private static final IoLengths PARAMETER = new IoLengths(8, 8);
    private static final long SECOND = 1_000_000_000;

    private final Readiness readiness = new Readiness();

    @Test
    void aModuleThatWaitedInVainGetsOutputsTheNextTimeEvenIfAnotherNeededNone() {
        readiness.configured(PROCESS, 0);
        assertThat(readiness.awaitsOutputs(false, 9 * SECOND)).isFalse();
        readiness.gaveUp();
        readiness.configured(PARAMETER, 11 * SECOND);
        readiness.ready(12 * SECOND);

        readiness.configured(PROCESS, 20 * SECOND);

        assertThat(readiness.awaitsOutputs(false, 21 * SECOND)).isFalse();
        assertThat(readiness.awaitsOutputs(false, 23 * SECOND)).isTrue();
    }

    @Test
    void thatIsForgottenOnceItGetsReadyWithoutOutputs() {
        readiness.configured(PROCESS, 0);
        readiness.gaveUp();
        readiness.configured(PROCESS, 11 * SECOND);
        readiness.ready(12 * SECOND);

        readiness.configured(PROCESS, 20 * SECOND);

        assertThat(readiness.awaitsOutputs(false, 23 * SECOND)).isFalse();
    }
}
