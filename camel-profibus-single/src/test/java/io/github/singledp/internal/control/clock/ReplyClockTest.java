// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class ReplyClockTest {

    @Test
    void neitherTimeAloneNorAReplyThatWasHeldUpSettlesTheOutputs() {
        ReplyClock clock = new ReplyClock(Duration.ofMillis(250), Duration.ofSeconds(3));
        ReplyClock.Mark set = clock.mark();
        for (int reply = 0; reply < 10; reply++) {
            clock.countReply();
        }

        clock.setTime(Duration.ofSeconds(1).toNanos());
        assertThat(clock.isSettled(set)).isFalse();

        clock.countReply();
        assertThat(clock.isSettled(set)).isFalse();

        clock.countReply();
        assertThat(clock.isSettled(set)).isTrue();
    }
}
