package io.github.singledp.gateway.internal.mqtt;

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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Carries the outbox to the broker over one connection: what is live first, and then old images at their pace. */
final class Deliveries {
    /** How many live messages may be on their way before the broker has confirmed the first. */
    private static final int WINDOW = 64;

    /** Results that wait longer than this behind other messages no longer follow their commands. */
    private static final long LONGEST_LAG = Duration.ofSeconds(5).toNanos();

    private record Sent(Entry entry, String topic, Connection.Answer answer) {}

    private final Connection connection;
    private final Outbox outbox;
    private final BridgeSettings settings;
    private final RefusedTopics refused;
    private final QuietLog log;
    private final long lastOldId;
    private final Outbox.Reader live;
    private final Outbox.Reader old;
    private final Pace pace;
    private final List<Sent> underWay = new ArrayList<>();

    /** By topic, the id of the last entry that the broker has confirmed. */
    private final Map<String, Long> delivered = new HashMap<>();

    private @Nullable Long caughtUpAt;

    Deliveries(Connection connection, Outbox outbox, BridgeSettings settings, RefusedTopics refused, QuietLog log) {
        this.connection = connection;
        this.outbox = outbox;
        this.settings = settings;
        this.refused = refused;
        this.log = log;
        this.lastOldId = outbox.lastId();
        this.live =
                outbox.reader(entry -> !isHistory(entry) && !refused.paused().contains(topicOf(entry)));
        this.old = outbox.reader(entry -> isHistory(entry) && !refused.paused().contains(topicOf(entry)));
        this.pace = new Pace(settings.backlogRate(), System.nanoTime());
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
            live.rewind();
            old.rewind();
        }
        boolean sendsHistory = settings.hasHistory() && withHistory && !old.isAtEnd();
        if (live.isAtEnd() && !(sendsHistory && pace.allowed(System.nanoTime()) >= WINDOW)) {
            outbox.awaitAfter(live.position(), Forwarder.IDLE);
        }
        List<Entry> batch = new ArrayList<>(live.next(WINDOW));
        if (live.isAtEnd()) {
            caughtUpAt = System.nanoTime();
            List<Entry> history = sendsHistory ? old.next(pace.allowed(System.nanoTime())) : List.of();
            pace.spend(history.size());
            batch.addAll(history);
        }
        for (Entry entry : batch) {
            publish(entry);
        }
        awaitAnswers();
    }

    /** Whether a new message would follow at once. */
    boolean isCaughtUp() {
        return caughtUpAt != null && System.nanoTime() - caughtUpAt < LONGEST_LAG;
    }

    /** Whether nothing is left that a stop should wait for. */
    boolean isIdle() {
        return live.isAtEnd();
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
