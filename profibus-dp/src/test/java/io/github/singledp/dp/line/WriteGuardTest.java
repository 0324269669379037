// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class WriteGuardTest {
    private static final long SECOND = 1_000_000_000;

    private final AtomicInteger aborts = new AtomicInteger();
    private final WriteGuard guard = new WriteGuard(aborts::incrementAndGet);

    @Test
    void telegramsPileUpInTheDriverForASecondAtMost() {
        assertThat(guard.begin(6, 0)).isTrue();
        assertThat(guard.begin(0, SECOND)).isTrue();
        assertThat(guard.begin(6, 2 * SECOND)).isTrue();
        assertThat(guard.begin(12, 3 * SECOND - 1)).isTrue();
        assertThat(guard.begin(18, 3 * SECOND)).isFalse();
    }

    @Test
    void onlyOneAndTheSameWriteThatLastsIsAborted() {
        for (int write = 0; write < 10; write++) {
            guard.begin(0, 0);
            guard.look();
            assertThat(guard.end()).isTrue();
        }
        for (int idle = 0; idle < 10; idle++) {
            guard.look();
        }
        assertThat(aborts).hasValue(0);
        guard.begin(0, 0);
        for (int blocked = 0; blocked < 10; blocked++) {
            guard.look();
        }
        assertThat(aborts).hasValue(1);
        assertThat(guard.end()).isFalse();
    }
}
