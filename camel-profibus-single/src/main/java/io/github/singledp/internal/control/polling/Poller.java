// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.polling;

import io.github.singledp.internal.control.channel.ParameterChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Shares the parameter channel between rounds of reads and commands, so that neither starves. */
public final class Poller {
    /** While commands wait, the rounds get one read in this time, also between the requests of one command. */
    private static final long PATIENCE = Duration.ofMillis(250).toNanos();

    private final ParameterChannel channel;
    private final Deque<PollList> rounds;
    private long lastReadAt;

    public Poller(ParameterChannel channel, PollList... rounds) {
        this.channel = channel;
        this.rounds = new ArrayDeque<>(List.of(rounds));
    }

    /** To be called before commands are started. {@code urgent} makes reads and commands take turns. */
    public void poll(boolean commandsWait, boolean urgent, long now) {
        if (rounds.stream().anyMatch(PollList::isReading) || (!commandsWait && !channel.isFree())) {
            return;
        }
        if (!commandsWait) {
            lastReadAt = now;
        } else if (!urgent && now - lastReadAt < PATIENCE) {
            return;
        }
        for (int i = 0; i < rounds.size(); i++) {
            PollList round = rounds.remove();
            rounds.add(round);
            if (round.advance(channel, now)) {
                lastReadAt = now;
                return;
            }
        }
    }
}
