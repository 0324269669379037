// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.clock;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Waiting for a controller. Every span is both a time and a number of replies, so it holds on fast and slow buses. */
public final class ReplyClock {
    public static final long LONGEST_FIRMWARE_LOOP = Duration.ofMillis(300).toNanos();

    private static final int SETTLE_REPLIES = 4;
    private static final int TIMEOUT_REPLIES = 20;

    /** A moment. Outputs that were set at a mark first show in the second reply after it. */
    public record Mark(long time, Reply next) {}

    /** The reply that proves the outputs to have arrived. With retries, it may come long after they were set. */
    public static final class Reply {
        private final long number;
        private long time;

        private Reply(long number) {
            this.number = number;
        }
    }

    private record Wait(BooleanSupplier condition, Mark since, CompletableFuture<Boolean> met) {}

    private final long settleTime;
    private final long timeout;
    private final List<Wait> waiting = new ArrayList<>();
    private long now;
    private long repliedAt;

    /** The last reply is no older than this. Its own arrival proves nothing: retries or a stalled host can delay it. */
    private long askedAt;

    private Reply next = new Reply(0);
    private int roundTrips;
    private long longestRoundTrip;

    private long longestReaction;

    public ReplyClock(Duration settleTime, Duration timeout) {
        this.settleTime = settleTime.toNanos();
        this.timeout = timeout.toNanos();
    }

    public long now() {
        return now;
    }

    public void setTime(long time) {
        now = time;
    }

    public void countReply() {
        next.time = now;
        askedAt = repliedAt;
        repliedAt = now;
        next = new Reply(next.number + 1);
    }

    public Mark mark() {
        return new Mark(now, next);
    }

    private long repliesSince(Mark mark) {
        return next.number - mark.next().number;
    }

    public boolean hasReply(Mark mark) {
        return repliesSince(mark) > 0;
    }

    public boolean mayShow(Mark mark) {
        return repliesSince(mark) >= 2;
    }

    /** Notes how long the parameter channel took to answer. */
    public void noteRoundTrip(Mark sent) {
        roundTrips = Math.min(roundTrips + 1, 2);
        longestRoundTrip = Math.max(longestRoundTrip, now - sent.time());
    }

    /** The firmware looks at its bus chip at least once in each round trip. */
    private long firmwareLoop() {
        return roundTrips < 2 ? LONGEST_FIRMWARE_LOOP : Math.min(longestRoundTrip, LONGEST_FIRMWARE_LOOP);
    }

    /** Whether the firmware has renewed its inputs since the outputs of that moment arrived. */
    public boolean isRenewed(Mark mark) {
        return hasPassed(mark, 2 * firmwareLoop());
    }

    /** Whether the last reply came late enough to show what the firmware made of the outputs of that moment. */
    public boolean isSettled(Mark mark) {
        return hasPassed(mark, settleTime + 2 * firmwareLoop());
    }

    private boolean hasPassed(Mark mark, long span) {
        return repliesSince(mark) >= SETTLE_REPLIES && askedAt - mark.next().time >= span;
    }

    /**
     * Like {@link #isSettled}, for the zeros that end a module. Those arrive long before the next reply, and on a full
     * bus the stations must wait for them all at once.
     */
    public boolean hasSettledSinceLeaving(Mark left) {
        return repliesSince(left) >= SETTLE_REPLIES && now - left.time() >= settleTime + 2 * firmwareLoop();
    }

    /** The controller has just shown the effect of the outputs of that moment. */
    public void noteReaction(Mark mark) {
        longestReaction = Math.max(longestReaction, now - mark.next().time);
    }

    /** Like {@link #isSettled}, but twice the longest reaction that the controller has shown will do. */
    public boolean hasHadUsualTime(Mark mark) {
        return isSettled(mark) || (longestReaction > 0 && hasPassed(mark, 2 * longestReaction + firmwareLoop()));
    }

    public boolean isOverdue(Mark mark) {
        return now - mark.time() >= timeout && isSettled(mark) && repliesSince(mark) >= TIMEOUT_REPLIES;
    }

    /** Completes with true once the condition holds, or with false when it is overdue. */
    public CompletableFuture<Boolean> until(BooleanSupplier condition) {
        if (condition.getAsBoolean()) {
            return CompletableFuture.completedFuture(true);
        }
        Wait wait = new Wait(condition, mark(), new CompletableFuture<>());
        waiting.add(wait);
        return wait.met();
    }

    /** Completes once the outputs as they are now have had their effect. */
    public CompletableFuture<Boolean> untilSettled() {
        Mark set = mark();
        return until(() -> isSettled(set));
    }

    /** Completes once the controller has acted on all that its firmware has seen by now. */
    public CompletableFuture<Boolean> untilReacted() {
        long seenAt = now;
        return until(() -> now - seenAt >= settleTime);
    }

    public void check() {
        for (Wait wait : List.copyOf(waiting)) {
            boolean met = wait.condition().getAsBoolean();
            if ((met || isOverdue(wait.since())) && waiting.remove(wait)) {
                wait.met().complete(met);
            }
        }
    }

    /** Ends the waits of a stage that is over. Nothing needs undoing, as a command's result aborts its write. */
    public void dropAll() {
        waiting.clear();
    }
}
