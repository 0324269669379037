package io.github.singledp.internal.control;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Waiting for a controller. Every span is both a time and a number of replies, so it holds on fast and slow buses. */
final class ReplyClock {
    private static final int SETTLE_REPLIES = 4;
    private static final int TIMEOUT_REPLIES = 20;

    /** A moment. Outputs that were set at a mark first show in the second reply after it. */
    record Mark(long time, long replies) {}

    private record Wait(BooleanSupplier condition, Mark since, CompletableFuture<Boolean> met) {}

    private final long settleTime;
    private final long timeout;
    private final List<Wait> waiting = new ArrayList<>();
    private long now;
    private long replies;

    ReplyClock(Duration settleTime, Duration timeout) {
        this.settleTime = settleTime.toNanos();
        this.timeout = timeout.toNanos();
    }

    long now() {
        return now;
    }

    void setTime(long time) {
        now = time;
    }

    void countReply() {
        replies++;
    }

    Mark mark() {
        return new Mark(now, replies);
    }

    boolean hasReply(Mark mark) {
        return replies > mark.replies();
    }

    boolean mayShow(Mark mark) {
        return replies - mark.replies() >= 2;
    }

    boolean isSettled(Mark mark) {
        return now - mark.time() >= settleTime && replies - mark.replies() >= SETTLE_REPLIES;
    }

    boolean isOverdue(Mark mark) {
        return now - mark.time() >= timeout && replies - mark.replies() >= TIMEOUT_REPLIES;
    }

    /** Completes with true once the condition holds, or with false when it is overdue. */
    CompletableFuture<Boolean> until(BooleanSupplier condition) {
        if (condition.getAsBoolean()) {
            return CompletableFuture.completedFuture(true);
        }
        Wait wait = new Wait(condition, mark(), new CompletableFuture<>());
        waiting.add(wait);
        return wait.met();
    }

    /** Like {@link #until}, for a condition on replies that can show the outputs as they are now. */
    CompletableFuture<Boolean> untilShown(BooleanSupplier condition) {
        Mark set = mark();
        return until(() -> mayShow(set) && condition.getAsBoolean());
    }

    void check() {
        for (Wait wait : List.copyOf(waiting)) {
            boolean met = wait.condition().getAsBoolean();
            if ((met || isOverdue(wait.since())) && waiting.remove(wait)) {
                wait.met().complete(met);
            }
        }
    }

    void dropAll() {
        waiting.clear();
    }
}
