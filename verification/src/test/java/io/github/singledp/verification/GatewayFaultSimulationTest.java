package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.verification.Referee.Outcome;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GatewayFaultSimulationTest {
    @Test
    void theInvariantsHoldThroughFiveHundredFaults() {
        FaultSimulation.Tally tally = GatewayFaultSimulation.run(1, 20);
        assertThat(tally.breaches()).isEmpty();
        assertThat(Stream.of(Outcome.CONFIRMED, Outcome.REFUSED, Outcome.UNKNOWN)
                        .map(tally.counts()::get))
                .as("every kind of outcome")
                .allMatch(count -> count > 20);
    }

    @Test
    void aUnitThatIsOnItsWayOffIsNotToldToCoolDown() {
        assertThat(GatewayFaultSimulation.run(164, 1).breaches()).isEmpty();
    }

    @Test
    void aUnitStaysOffAfterAnEvacuationThatALostConnectionInterrupted() {
        assertThat(GatewayFaultSimulation.run(543, 1).breaches()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(longs = {2563, 3166})
    void aWriteThatMeetsLocalModeDoesNotClaimThatNothingChanged(long seed) {
        assertThat(GatewayFaultSimulation.run(seed, 1).breaches()).isEmpty();
    }

    @Test
    void aRejectedInitialSetpointDoesNotComeBackWhenTheLimitIsLifted() {
        assertThat(GatewayFaultSimulation.run(71, 1).breaches()).isEmpty();
    }
}
