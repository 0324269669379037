// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.polling;

import io.github.singledp.internal.command.Futures;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.channel.ParameterChannel;
import io.github.singledp.internal.image.ZoneParameter;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A list of parameters that is read again and again. */
public final class PollList {
    /** What a round reads, and where the answers go. */
    public interface Topic {
        List<ZoneParameter> targets();

        /** The least time from one round's start to the next. */
        long periodNanos();

        void read(ZoneParameter target, BigDecimal value);

        void refused(ZoneParameter target, Refusal refusal);

        default void roundEnded() {}
    }

    private final Topic topic;
    private final Deque<ZoneParameter> left = new ArrayDeque<>();
    private long startedAt = -1;
    private boolean reading;

    public PollList(Topic topic) {
        this.topic = topic;
    }

    boolean isReading() {
        return reading;
    }

    public boolean isUnderWay() {
        return reading || !left.isEmpty();
    }

    /** Gives up the round under way, whose first answers would be out of date by its end. */
    public void interrupt() {
        if (!reading && !left.isEmpty()) {
            left.clear();
            startedAt = -1;
        }
    }

    /** Reads the round under way again from its start. */
    public void restart() {
        if (isUnderWay()) {
            left.clear();
            left.addAll(topic.targets());
        }
    }

    /** Starts the next read if one is due. */
    boolean advance(ParameterChannel channel, long now) {
        if (left.isEmpty() && (startedAt < 0 || now - startedAt >= topic.periodNanos())) {
            left.addAll(topic.targets());
            startedAt = left.isEmpty() ? startedAt : now;
        }
        ZoneParameter target = left.poll();
        if (target == null) {
            return false;
        }
        reading = true;
        Futures.whenDone(
                channel.read(target),
                value -> end(() -> topic.read(target, value)),
                refusal -> end(() -> topic.refused(target, refusal)));
        return true;
    }

    private void end(Runnable report) {
        reading = false;
        report.run();
        if (left.isEmpty()) {
            topic.roundEnded();
        }
    }
}
