// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.Telegram;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One request and its reply at a time, with the pauses that the wire needs, and never beside another master. */
final class Link {
    private static final int LONGEST_TELEGRAM = 255;
    private static final int LEAST_TSDR = 11;
    private static final long LATEST_REPLY_NANOS = Duration.ofSeconds(1).toNanos();
    /** Silence that shows another master to have gone. */
    private static final long RIVAL_GONE_NANOS = Duration.ofSeconds(1).toNanos();

    private final Line line;
    private final Ticker ticker;
    private final BaudRate baudRate;
    private final long timeout;
    private final long listenTime;
    private final Receiver receiver;
    private final Rivals rivals;
    private final long openedAt;
    private final Set<Integer> repliers = new HashSet<>();
    private boolean clear;
    private @Nullable Integer rival;
    private @Nullable Frame unanswered;
    private long unansweredSince;
    private long lateRepliesUntil;

    Link(Line line, BusSettings settings, Ticker ticker) {
        this.line = line;
        this.ticker = ticker;
        this.baudRate = settings.baudRate();
        this.timeout = settings.replyTimeout().toNanos();
        this.listenTime = settings.listenTime().toNanos();
        this.receiver = new Receiver(line, ticker, settings.replyTimeout());
        this.rivals = new Rivals(settings.masterAddress());
        this.openedAt = ticker.nanos();
    }

    /** Whether the line has been silent long enough for us to send. */
    boolean isClear() {
        if (!clear) {
            long needed = rival == null ? listenTime : Math.max(listenTime, RIVAL_GONE_NANOS);
            clear = ticker.nanos() - receiver.lastByteAt() >= needed;
            rival = clear ? null : rival;
        }
        return clear;
    }

    /** Why the line is not clear. Null while it is too early to say. */
    @Nullable
    Fault obstacle() {
        if (rival != null) {
            return Fault.otherMaster(rival);
        }
        long now = ticker.nanos();
        // The host may have stalled since isClear() last looked.
        boolean busy = !clear && now - receiver.lastByteAt() < listenTime;
        return busy && now - openedAt > 2 * listenTime + timeout ? Fault.noise(baudRate) : null;
    }

    void listenUntil(long deadline) throws IOException {
        for (Telegram telegram = receiver.next(deadline); telegram != null; telegram = receiver.next(deadline)) {
            watch(telegram);
            if (receiver.lastByteAt() > deadline) {
                return;
            }
        }
    }

    /**
     * One attempt.
     *
     * @param replyNanos how long the slave may think, plus what its reply takes on the wire
     * @param promptNanos the same for the promptest reply, to meet it awake; zero if that is not worth it
     */
    Outcome send(Frame request, long replyNanos, long promptNanos) throws IOException {
        Bytes bytes = request.encode();
        long requestNanos = baudRate.characterNanos(bytes.length());
        boolean idle = awaitIdle();
        if (!clear || !idle) {
            return clear ? Outcome.Miss.GARBAGE : Outcome.Miss.YIELDED;
        }
        receiver.reset();
        long startedAt = ticker.nanos();
        line.write(bytes);
        long sentAt = ticker.nanos();
        if (promptNanos > 0) {
            line.expectReplyAt(startedAt + requestNanos + promptNanos);
        }
        rivals.sent(request);
        Receiver.trace("TX", request);
        Outcome outcome = awaitReply(request, sentAt + requestNanos + replyNanos + timeout);
        boolean repeated = request.equals(unanswered);
        unanswered = outcome == Outcome.Miss.SILENCE ? request : null;
        if (outcome instanceof Outcome.Reply reply) {
            // A late reply to an earlier request has a twin to come, which must not pass for the next reply.
            if (repeated) {
                listenUntil(ticker.nanos() + Math.min(sentAt - unansweredSince, 3 * timeout) + timeout / 2);
            } else if (sentAt < lateRepliesUntil && isTooSoon(reply, startedAt + requestNanos)) {
                listenUntil(sentAt + requestNanos + replyNanos + timeout / 2);
            }
        } else {
            unansweredSince = repeated ? unansweredSince : sentAt;
            lateRepliesUntil = ticker.nanos() + LATEST_REPLY_NANOS;
        }
        return outcome;
    }

    /** Sends a request and leaves the wire to its reply for this long, but does not wait for a slow adapter. */
    void post(Frame request, long nanos) throws IOException {
        if (awaitIdle() && clear) {
            line.write(request.encode());
            rivals.sent(request);
            Receiver.trace("TX", request);
            listenUntil(ticker.nanos() + nanos);
        }
    }

    /** The stations whose replies nobody waited for, since the last call. */
    Set<Integer> takeRepliers() {
        Set<Integer> taken = Set.copyOf(repliers);
        repliers.clear();
        return taken;
    }

    private boolean isTooSoon(Outcome.Reply reply, long requestEnd) {
        return receiver.lastByteAt()
                < requestEnd
                        + baudRate.bitNanos(LEAST_TSDR)
                        + baudRate.characterNanos(reply.telegram().encode().length());
    }

    /** Waits for the 33 idle bit times. False if the line never falls silent. */
    private boolean awaitIdle() throws IOException {
        long limit = ticker.nanos() + baudRate.characterNanos(LONGEST_TELEGRAM) + 2 * timeout;
        while (clear && ticker.nanos() < limit) {
            long lastByteAt = receiver.lastByteAt();
            if (receiver.isMidTelegram()) {
                listenUntil(lastByteAt + timeout);
            }
            ticker.pauseUntil(lastByteAt + baudRate.idleNanos());
            listenUntil(ticker.nanos());
            if (receiver.lastByteAt() == lastByteAt) {
                return true;
            }
        }
        return false;
    }

    private Outcome awaitReply(Frame request, long due) throws IOException {
        long strayBefore = receiver.strayBytes();
        long limit = due + baudRate.characterNanos(LONGEST_TELEGRAM) + timeout;
        long deadline = due;
        Outcome otherwise = Outcome.Miss.SILENCE;
        while (clear) {
            Telegram telegram = receiver.next(deadline);
            if (telegram == null || receiver.lastByteAt() > limit) {
                long extended = Math.min(limit, receiver.lastByteAt() + timeout);
                if (telegram == null && extended > deadline) {
                    deadline = extended;
                    continue;
                }
                receiver.reset();
                boolean garbled = receiver.strayBytes() > strayBefore;
                return garbled ? Outcome.Miss.GARBAGE : otherwise;
            }
            if (telegram instanceof Frame frame && frame.answers(request)) {
                return new Outcome.Reply(telegram);
            }
            if (telegram instanceof Telegram.ShortAck && request.service() != Service.FDL_STATUS) {
                if (request.service() == Service.SET_PARAMETERS || request.service() == Service.CHECK_CONFIG) {
                    return new Outcome.Reply(telegram);
                }
                // Where data is due this means "none", unless it is another station's, late, and the data follows.
                otherwise = new Outcome.Reply(telegram);
            }
            watch(telegram);
        }
        return Outcome.Miss.YIELDED;
    }

    private void watch(Telegram telegram) {
        if (telegram instanceof Frame frame && !frame.isRequest()) {
            repliers.add(frame.source());
        }
        Integer other = rivals.behind(telegram, ticker.nanos());
        if (other != null) {
            // On a bus with several masters, the reason should not change with every telegram.
            rival = rival == null ? other : rival;
            clear = false;
        }
    }
}
