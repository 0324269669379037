// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PaceTest {
    private static final long SECOND = 1_000_000_000;

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 5000})
    void itKeepsItsRateAndSavesUpLittle(int rate) {
        Pace pace = new Pace(rate, 0);
        int sent = 0;
        for (long now = 0; now <= 100 * SECOND; now += SECOND / 8) {
            int allowed = pace.allowed(now);
            pace.spend(allowed);
            sent += allowed;
        }
        assertThat(sent).isBetween(100 * rate - 1, 100 * rate);
        assertThat(pace.allowed(1000 * SECOND)).isBetween(1, Math.max(1, rate / 2));
    }
}
