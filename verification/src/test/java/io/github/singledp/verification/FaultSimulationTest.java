package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.verification.Referee.Outcome;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FaultSimulationTest {
    @Test
    void theInvariantsHoldThroughFiveThousandFaults() {
        FaultSimulation.Tally tally = FaultSimulation.run(1, 20, breach -> {});
        assertThat(tally.breaches()).isEmpty();
        assertThat(Stream.of(Outcome.CONFIRMED, Outcome.REFUSED, Outcome.UNKNOWN)
                        .map(tally.counts()::get))
                .as("every kind of outcome")
                .allMatch(count -> count > 50);
        assertThat(tally.counts().get(Outcome.PUT_BACK))
                .as("changes put back after a stop")
                .isGreaterThan(10);
    }
}
