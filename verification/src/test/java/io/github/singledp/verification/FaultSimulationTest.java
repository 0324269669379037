// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.verification.Tally.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FaultSimulationTest {
    @Test
    void theInvariantsHoldThroughFiveThousandFaults() {
        Tally tally = FaultSimulation.run(1, 20, breach -> {});
        assertThat(tally.breaches()).isEmpty();
        assertThat(Stream.of(Outcome.CONFIRMED, Outcome.REFUSED, Outcome.UNKNOWN)
                        .map(tally::count))
                .as("every kind of outcome")
                .allMatch(count -> count > 50);
        assertThat(Stream.of(Attempt.Aim.values()).map(tally::count))
                .as("every kind of repeated attempt")
                .allMatch(count -> count > 10);
        assertThat(tally.count(Outcome.PUT_BACK))
                .as("changes put back after a stop")
                .isGreaterThan(50);
    }

    @ParameterizedTest
    @EnumSource(Excuse.class)
    void everyExcuseIsALimitThatTheManualStates(Excuse excuse) throws IOException {
        String page = Files.readString(Path.of("..", "docs", excuse.page + ".md"));

        assertThat(page.replaceAll("\\s+", " ")).contains(excuse.limit);
    }
}
