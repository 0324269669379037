package io.github.singledp.internal.control;

import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.Cell;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A list of parameters that is read again and again. */
final class Round {
    /** What a round reads, and where the answers go. */
    interface Topic {
        List<Cell> cells();

        /** The least time from one round's start to the next. */
        long periodNanos();

        void read(Cell cell, BigDecimal value);

        void refused(Cell cell, Refusal refusal);

        default void roundEnded() {}
    }

    private final Topic topic;
    private final Deque<Cell> left = new ArrayDeque<>();
    private long startedAt = -1;
    private boolean reading;

    Round(Topic topic) {
        this.topic = topic;
    }

    boolean isUnderWay() {
        return reading || !left.isEmpty();
    }

    /** Starts the next read if one is due. */
    boolean advance(ParameterChannel channel, long now) {
        if (left.isEmpty() && (startedAt < 0 || now - startedAt >= topic.periodNanos())) {
            left.addAll(topic.cells());
            startedAt = left.isEmpty() ? startedAt : now;
        }
        Cell cell = left.poll();
        if (cell == null) {
            return false;
        }
        reading = true;
        Futures.whenDone(
                channel.read(cell),
                value -> end(() -> topic.read(cell, value)),
                refusal -> end(() -> topic.refused(cell, refusal)));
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
