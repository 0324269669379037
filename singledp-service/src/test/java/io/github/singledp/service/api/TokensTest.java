// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.service.plant.User;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;

class TokensTest {
    private static final List<User> USERS =
            List.of(new User("ann", "a".repeat(16), null), new User("bob", "b".repeat(16), List.of()));
    private static final InetAddress HERE = InetAddress.getLoopbackAddress();

    private final Tokens tokens = new Tokens();

    @Test
    void guessesSideBySideGetNoAnswerUntilTheirPenaltyHasPassed() throws IOException {
        String right = "bearer " + "b".repeat(16);
        for (int guess = 0; guess < 8; guess++) {
            assertThat(tokens.check(right, USERS, HERE, guess)).isEqualTo(new Tokens.Known(USERS.get(1)));
            assertThat(tokens.check("Bearer " + "b".repeat(15), USERS, HERE, guess))
                    .isEqualTo(Tokens.Refused.WRONG_TOKEN);
        }

        assertThat(tokens.check(right, USERS, HERE, 9)).isEqualTo(Tokens.Refused.TOO_MANY_GUESSES);
        assertThat(tokens.check(right, USERS, InetAddress.getByAddress(new byte[] {127, 0, 0, 2}), 9))
                .isInstanceOf(Tokens.Known.class);
        assertThat(tokens.check(right, USERS, HERE, Tokens.PENALTY.toNanos())).isInstanceOf(Tokens.Known.class);
    }

    @Test
    void requestsWithoutATokenLockNobodyOut() {
        for (int request = 0; request < 100; request++) {
            assertThat(tokens.check(null, USERS, HERE, 0)).isEqualTo(Tokens.Refused.NO_TOKEN);
        }

        assertThat(tokens.check("Bearer " + "a".repeat(16), USERS, HERE, 0)).isInstanceOf(Tokens.Known.class);
    }
}
