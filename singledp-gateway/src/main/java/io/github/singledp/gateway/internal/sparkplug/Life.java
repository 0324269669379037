// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.broker.Connection;
import io.github.singledp.gateway.internal.broker.Message;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Outbox;
import io.github.singledp.gateway.internal.outbox.Pace;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** All that the node sends from one NBIRTH to the next. It numbers and sends on one thread. */
final class Life {
    static final String REBIRTH = "Node Control/Rebirth";

    private static final int BATCH = 64;

    /** A difference in time that tells a user nothing. */
    private static final Duration MOMENT = Duration.ofSeconds(2);

    /** A device that is born: its metrics as last sent live, and as last sent from its history. */
    private record Born(EdgeDevice device, Map<String, Metric> live, Map<String, Metric> past, LiveTime time) {}

    private final Connection connection;
    private final Node node;
    private final Outbox outbox;
    private final Map<String, EdgeDevice> devices;
    private final Map<String, Born> born = new ConcurrentHashMap<>();
    private final Pace pace;
    private final Outbox.Reader live;
    private final Outbox.Reader old;

    /** The entries whose images the births have carried at about their own time. Older ones go into the history too. */
    private final Set<Long> inBirths = new HashSet<>();

    private long lastOldId;
    private int sequence = -1;

    Life(Connection connection, Node node, Outbox outbox, Map<String, EdgeDevice> devices) {
        this.connection = connection;
        this.node = node;
        this.outbox = outbox;
        this.devices = devices;
        this.pace = new Pace(node.backlogRate(), System.nanoTime());
        this.live = outbox.reader(entry -> entry.id() > lastOldId);
        // Data needs a birth before it, so the past of a dead device waits.
        this.old = outbox.reader(entry -> entry.id() <= lastOldId && born.containsKey(EdgeDevice.idIn(entry)));
    }

    static Message death(Node node, long birthNumber) {
        Instant now = Instant.now();
        return new Message(
                node.topic("NDEATH"),
                Payloads.encode(null, now, List.of(number(birthNumber)), now, false),
                true,
                false);
    }

    private static Metric number(long birthNumber) {
        return new Metric("bdSeq", Metric.Type.INT64, birthNumber);
    }

    void begin(long birthNumber) throws IOException, InterruptedException {
        send(
                node.topic("NBIRTH"),
                List.of(number(birthNumber), new Metric(REBIRTH, Metric.Type.BOOLEAN, false)),
                Instant.now(),
                false);
        synchronized (outbox) {
            lastOldId = outbox.lastId();
            for (EdgeDevice device : devices.values()) {
                if (device.newest != null && device.newest.quality() == Quality.GOOD) {
                    if (device.newest.time().plus(MOMENT).isAfter(Instant.now())) {
                        inBirths.add(device.newestId);
                    }
                    giveBirth(device, device.newest);
                }
            }
        }
        connection.roundTrip();
    }

    /** Any thread may call it. */
    boolean isBorn(EdgeDevice device) {
        return born.containsKey(device.id);
    }

    /** After the clock was set back, only a new birth lets live values have their true time again. */
    boolean isAheadOfTheClock() {
        Instant soon = Instant.now().plus(MOMENT);
        return born.values().stream().anyMatch(device -> device.time.isAfter(soon));
    }

    boolean isIdle() {
        return live.isAtEnd();
    }

    /** The id up to which the outbox's live entries are sent. */
    long position() {
        return live.position();
    }

    /** Sends what is due, or waits a moment for something. */
    void step(boolean withHistory) throws IOException, InterruptedException {
        if (live.isAtEnd() && (!withHistory || old.isAtEnd() || pace.allowed(System.nanoTime()) < BATCH)) {
            outbox.awaitAfter(live.position(), Forwarder.IDLE);
        }
        List<Entry> sent = new ArrayList<>(live.next(BATCH));
        sent.forEach(this::sendLive);
        if (withHistory && live.isAtEnd()) {
            List<Entry> past = old.next(pace.allowed(System.nanoTime()));
            pace.spend(past.size());
            for (Entry entry : past) {
                if (sendPast(entry)) {
                    sent.add(entry);
                } else {
                    outbox.giveUp(entry);
                }
            }
        }
        if (!sent.isEmpty()) {
            connection.roundTrip();
            outbox.confirm(sent);
        }
    }

    private void sendLive(Entry entry) {
        String id = EdgeDevice.idIn(entry);
        Born known = born.get(id);
        if (entry.target().endsWith(EdgeDevice.RESULT)) {
            Optional.ofNullable(known).ifPresent(device -> sendResult(device, entry.payload()));
            return;
        }
        ProcessImage image = Json.image(entry.payload());
        EdgeDevice device = devices.get(id);
        if (image == null || image.quality() != Quality.GOOD) {
            if (born.remove(id) != null) {
                send(node.topic("DDEATH", id), List.of(), Instant.now(), false);
            }
        } else if (known != null) {
            sendChanges(known.device, known.live, image, known.time.of(image.time()), false);
        } else if (device != null) {
            giveBirth(device, image);
        }
    }

    private void giveBirth(EdgeDevice device, ProcessImage image) {
        List<Metric> metrics = new ArrayList<>(device.tags.of(image));
        synchronized (outbox) {
            metrics.add(new Metric(Tags.LAST_RESULT, Metric.Type.STRING, device.lastResult));
        }
        Born fresh = new Born(device, new HashMap<>(), new HashMap<>(), new LiveTime());
        metrics.forEach(metric -> fresh.live.put(metric.name(), metric));
        born.put(device.id, fresh);
        old.rewind();
        send(node.topic("DBIRTH", device.id), metrics, fresh.time.of(Instant.now()), false);
    }

    private void sendChanges(
            EdgeDevice device, Map<String, Metric> last, ProcessImage image, Instant time, boolean historical) {
        List<Metric> changed = new ArrayList<>(device.tags.of(image));
        changed.removeIf(metric -> metric.equals(last.put(metric.name(), metric)));
        if (!changed.isEmpty()) {
            send(node.topic("DDATA", device.id), changed, time, historical);
        }
    }

    /** A host may show the value that it has written until it gets one, so a failed write repeats the true value. */
    private void sendResult(Born device, String result) {
        JsonNode tree = Json.tree(result.getBytes(StandardCharsets.UTF_8));
        Set<Metric> metrics = new LinkedHashSet<>(List.of(new Metric(Tags.LAST_RESULT, Metric.Type.STRING, result)));
        for (JsonNode each : tree.isArray() ? tree : List.of(tree)) {
            String name = each.path("id").asText();
            if (!each.path("ok").asBoolean() && !name.equals(Tags.LAST_RESULT)) {
                Optional.ofNullable(device.live.get(name)).ifPresent(metrics::add);
            }
        }
        send(node.topic("DDATA", device.device.id), metrics, device.time.of(Instant.now()), false);
    }

    /** False if the store has damaged it. An old result is not sent, as the birth has the newest. */
    private boolean sendPast(Entry entry) {
        if (inBirths.contains(entry.id()) || entry.target().endsWith(EdgeDevice.RESULT)) {
            return true;
        }
        Born device = requireNonNull(born.get(entry.target()));
        ProcessImage image = Json.image(entry.payload());
        if (image != null) {
            sendChanges(device.device, device.past, image, image.time(), true);
        }
        return image != null;
    }

    private void send(String topic, Collection<Metric> metrics, Instant measuredAt, boolean historical) {
        sequence = (sequence + 1) % 256;
        connection.publish(new Message(
                topic, Payloads.encode(sequence, Instant.now(), metrics, measuredAt, historical), false, false));
    }
}
