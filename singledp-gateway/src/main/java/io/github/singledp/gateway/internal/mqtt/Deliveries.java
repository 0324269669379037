// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.broker.Connection;
import io.github.singledp.gateway.internal.broker.Message;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Outbox;
import io.github.singledp.gateway.internal.outbox.Pace;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Carries the outbox to the broker over one connection: live images first, then results, and then old images at their pace.
 * So a flood of commands holds up no image, and a result never comes before the image that shows its effect.
 */
final class Deliveries {
    /** How many live messages may be on their way before the broker has confirmed the first. */
    private static final int WINDOW = 64;

    /** How much of the results may go between two looks for images. */
    private static final int RESULT_BYTES_PER_STEP = 128 << 10;

    /** Results that wait longer than this behind images no longer follow their commands. */
    private static final long LONGEST_LAG = Duration.ofSeconds(5).toNanos();

    private record Sent(Entry entry, String topic, Connection.Answer answer) {}

    private final Connection connection;
    private final Outbox outbox;
    private final BridgeSettings settings;
    private final RefusedTopics refused;
    private final QuietLog log;
    private final long lastOldId;
    private final Outbox.Reader live;
    private final Outbox.Reader results;
    private final Outbox.Reader old;
    private final Deque<Entry> nextResults = new ArrayDeque<>();
    private final Pace pace;
    private final List<Sent> underWay = new ArrayList<>();

    /** By topic, the id of the last entry that the broker has confirmed. */
    private final Map<String, Long> delivered = new HashMap<>();

    private boolean hasCaughtUp;
    private @Nullable Long behindSince;
    private long sentBeyondPace;

    Deliveries(Connection connection, Outbox outbox, BridgeSettings settings, RefusedTopics refused, QuietLog log) {
        this.connection = connection;
        this.outbox = outbox;
        this.settings = settings;
        this.refused = refused;
        this.log = log;
        this.lastOldId = outbox.lastId();
        this.live = reader(entry -> Topics.isState(entry.target()) && !isHistory(entry));
        this.results = reader(entry -> !Topics.isState(entry.target()));
        this.old = reader(this::isHistory);
        this.pace = new Pace(settings.backlogRate(), System.nanoTime());
    }

    private Outbox.Reader reader(Predicate<Entry> wanted) {
        return outbox.reader(entry -> wanted.test(entry) && !refused.paused().contains(topicOf(entry)));
    }

    private boolean isHistory(Entry entry) {
        return settings.hasHistory() && entry.id() <= lastOldId && Topics.isState(entry.target());
    }

    private String topicOf(Entry entry) {
        return isHistory(entry) ? Topics.historyOf(entry.target()) : entry.target();
    }

    /** Sends what is due, or waits a moment for something. A stop leaves the history in the store. */
    void step(boolean withHistory) throws IOException, InterruptedException {
        if (refused.endPauses(System.nanoTime())) {
            List.of(live, results, old).forEach(Outbox.Reader::rewind);
            nextResults.clear();
        }
        boolean sendsHistory = settings.hasHistory() && withHistory && !old.isAtEnd();
        if (isIdle() && !(sendsHistory && pace.allowed(System.nanoTime()) >= WINDOW)) {
            outbox.awaitAfter(live.position(), Forwarder.IDLE);
        } else if (isPaced() && pace.allowed(System.nanoTime()) < WINDOW) {
            outbox.awaitAfter(outbox.lastId(), Forwarder.IDLE);
        }
        List<Entry> batch = new ArrayList<>(nextLive());
        boolean isAtEnd = live.isAtEnd();
        hasCaughtUp |= isAtEnd;
        behindSince = isAtEnd ? null : requireNonNullElse(behindSince, System.nanoTime());
        batch.addAll(nextResults());
        if (isAtEnd && sendsHistory) {
            List<Entry> history = old.next(pace.allowed(System.nanoTime()));
            pace.spend(history.size());
            batch.addAll(history);
        }
        for (Entry entry : batch) {
            publish(entry);
        }
        awaitAnswers();
    }

    private boolean isPaced() {
        return settings.pacesStates() && !hasCaughtUp;
    }

    /** Each new message lets one more go, so that a paced backlog ends however slow the pace is. */
    private List<Entry> nextLive() {
        if (!isPaced()) {
            return live.next(WINDOW);
        }
        int owed = (int) Math.min(WINDOW, outbox.lastId() - lastOldId - sentBeyondPace);
        List<Entry> entries = live.next(Math.min(WINDOW, owed + pace.allowed(System.nanoTime())));
        sentBeyondPace += Math.min(owed, entries.size());
        pace.spend(Math.max(0, entries.size() - owed));
        return entries;
    }

    private List<Entry> nextResults() {
        if (nextResults.isEmpty()) {
            nextResults.addAll(results.next(WINDOW, live.position()));
        }
        List<Entry> due = new ArrayList<>();
        for (long bytes = 0; !nextResults.isEmpty() && bytes < RESULT_BYTES_PER_STEP; ) {
            bytes += nextResults.getFirst().payload().length();
            due.add(nextResults.removeFirst());
        }
        return due;
    }

    /** The id up to which no result waits for its turn. */
    long resultsPosition() {
        return nextResults.isEmpty()
                ? results.position()
                : nextResults.getFirst().id() - 1;
    }

    /** Whether a new image would follow at once. */
    boolean isCaughtUp() {
        return hasCaughtUp && (behindSince == null || System.nanoTime() - behindSince < LONGEST_LAG);
    }

    /** Whether nothing is left that a stop should wait for. */
    boolean isIdle() {
        return live.isAtEnd() && results.isAtEnd() && nextResults.isEmpty();
    }

    /** Whether this connection has carried the entry with this id, or a later one, as the last word on the topic. */
    boolean hasDelivered(String topic, long id) {
        return delivered.getOrDefault(topic, Long.MIN_VALUE) >= id;
    }

    /** Whether the entry with this id can no longer come up as a live one. */
    boolean hasPassed(long id) {
        return live.position() >= id;
    }

    private void publish(Entry entry) throws IOException, InterruptedException {
        String topic = topicOf(entry);
        if (!Json.isWellFormed(entry.payload())) {
            log.warn("a message is lost, because the store has damaged it");
            outbox.giveUp(entry);
            return;
        }
        boolean alone = refused.goesAlone(topic);
        if (alone) {
            awaitAnswers();
        }
        boolean retained = settings.retains() && Topics.isState(topic);
        underWay.add(new Sent(
                entry,
                topic,
                connection.publish(
                        new Message(topic, entry.payload().getBytes(StandardCharsets.UTF_8), true, retained))));
        if (alone) {
            awaitAnswers();
        }
    }

    private void awaitAnswers() throws IOException, InterruptedException {
        List<Entry> confirmed = new ArrayList<>();
        try {
            for (Sent sent : underWay) {
                sent.answer().await();
                confirmed.add(sent.entry());
                refused.taken(sent.topic());
                delivered.put(sent.topic(), sent.entry().id());
            }
        } catch (IOException e) {
            blame(underWay.subList(confirmed.size(), underWay.size()));
            throw e;
        } finally {
            underWay.clear();
            outbox.confirm(confirmed);
        }
    }

    private void blame(List<Sent> unanswered) {
        Sent first = unanswered.get(0);
        if (unanswered.size() > 1) {
            refused.lostAmong(unanswered.size());
        } else if (refused.hungUpOver(first.topic(), System.nanoTime())) {
            outbox.giveUp(first.entry());
            log.warn(
                    "gave up a message for " + first.topic()
                            + ", because the broker hangs up whenever it is sent; check the broker's size limit and this client's rights");
        }
    }
}
