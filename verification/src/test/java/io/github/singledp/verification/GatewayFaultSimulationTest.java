// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.verification.Tally.Outcome;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GatewayFaultSimulationTest {
    @Test
    void theInvariantsHoldThroughFiveHundredFaults() {
        Tally tally = GatewayFaultSimulation.run(1, 20);
        assertThat(tally.breaches()).isEmpty();
        assertThat(Stream.of(Outcome.CONFIRMED, Outcome.REFUSED, Outcome.UNKNOWN)
                        .map(tally::count))
                .as("every kind of outcome")
                .allMatch(count -> count > 20);
    }
}
