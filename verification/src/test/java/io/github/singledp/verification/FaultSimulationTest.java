package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FaultSimulationTest {
    @Test
    void theInvariantsHoldThroughFiveThousandFaults() {
        FaultSimulation.Tally tally = FaultSimulation.run(1, 20);
        assertThat(tally.breaches()).isEmpty();
        assertThat(List.of(tally.confirmed(), tally.refused(), tally.unknown()))
                .as("every kind of outcome")
                .allMatch(count -> count > 50);
    }
}
