// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ProcessImage;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.gateway.internal.block.Commands;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.block.Results;
import io.github.singledp.gateway.internal.broker.Broker;
import io.github.singledp.gateway.internal.broker.Connection;
import io.github.singledp.gateway.internal.broker.Message;
import io.github.singledp.gateway.internal.broker.RefusedException;
import io.github.singledp.gateway.internal.broker.Uplink;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.outbox.Storage;
import io.github.singledp.gateway.internal.settings.Template;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/** The gateway as one edge node, with a device for each controller. */
public final class EdgeNode extends Uplink {
    private static final String DESTINATION = "sparkplug";

    /** Images wait behind them. */
    private static final long MOST_RESULT_BYTES = 256 << 10;

    /** How long the node waits for its primary host at one of several servers. */
    private static final Duration STAY = Duration.ofSeconds(5);

    private final Node node;
    private final BirthNumbers birthNumbers;
    /** By server, the timestamp of the primary host's newest STATE. A host has a session of its own at each. */
    private final Map<String, AtomicLong> newestStates = new HashMap<>();

    private final Map<String, EdgeDevice> devices = new ConcurrentSkipListMap<>();
    private final Results results = new Results(outbox, log, MOST_RESULT_BYTES);
    private final AtomicBoolean rebirthWanted = new AtomicBoolean();

    /** Null while the node is not born. */
    private volatile @Nullable Life life;

    private EdgeNode(CamelContext camel, Broker broker, Node node, Storage storage) {
        super(camel, "Sparkplug", broker, storage);
        this.node = node;
        this.birthNumbers = new BirthNumbers(node.birthNote(), log);
    }

    /**
     * Puts a controller on the context's edge node.
     *
     * @param commands where its writes go; null to only watch it
     */
    public static Feed join(
            CamelContext camel,
            Broker broker,
            Node node,
            Storage storage,
            String id,
            SingleDpConfiguration controller,
            @Nullable Endpoint commands) {
        return Feed.to(camel, DESTINATION, EdgeNode.class, () -> new EdgeNode(camel, broker, node, storage), edge -> {
            EdgeDevice device = edge.add(id, new Tags(controller), commands);
            return Feed.of(
                    (image, kind) -> edge.offer(device, image, kind),
                    event -> {},
                    () -> edge.remove(device),
                    () -> device.makesWay = true);
        });
    }

    private synchronized EdgeDevice add(String id, Tags tags, @Nullable Endpoint endpoint) throws Exception {
        EdgeDevice before = devices.get(id);
        if (before != null && !before.makesWay) {
            throw new IllegalArgumentException(
                    "two controllers would be the Sparkplug device " + id + "; give one of them the parameter device");
        }
        EdgeDevice device = new EdgeDevice(
                id,
                tags,
                endpoint == null
                        ? null
                        : new Commands(
                                endpoint.createAsyncProducer(), Template.SPARKPLUG, result -> offerResult(id, result)));
        synchronized (outbox) {
            if (before != null) {
                device.newest = before.newest;
                device.newestId = before.newestId;
                device.lastResult = before.lastResult;
            }
            devices.put(id, device);
        }
        if (before != null && !before.tags.names().equals(tags.names())) {
            rebirthWanted.set(true);
        }
        return device;
    }

    private void offer(EdgeDevice device, ProcessImage image, Kind kind) {
        String json = Json.of(image);
        synchronized (outbox) {
            if (devices.getOrDefault(device.id, device).equals(device)) {
                device.newest = image;
                device.newestId = outbox.add(device.id, json, kind);
            }
        }
    }

    private void offerResult(String id, String result) {
        synchronized (outbox) {
            Optional.ofNullable(devices.get(id)).ifPresent(device -> device.lastResult = result);
            results.add(id + EdgeDevice.RESULT, result);
        }
    }

    private void remove(EdgeDevice device) {
        if (device.equals(devices.get(device.id))) {
            leave(device);
        } else if (device.commands != null) {
            device.commands.finishAndStop();
        }
    }

    private synchronized void leave(EdgeDevice device) {
        if (device.commands != null) {
            device.commands.stop();
        }
        devices.remove(device.id);
        if (device.newest != null) {
            offer(device, Feed.stopped(device.newest), Kind.EVENT);
        }
    }

    @Override
    protected void serve(Broker broker) throws IOException, InterruptedException {
        // Nothing arrives before the subscriptions.
        AtomicReference<PrimaryHost> heard = new AtomicReference<>(PrimaryHost.alwaysOnline());
        try (Connection connection = broker.connect(
                () -> Life.death(node, birthNumbers.next()),
                (message, isDuplicate) -> receive(message, isDuplicate, requireNonNull(heard.get())))) {
            PrimaryHost host = hostAt(connection.server());
            heard.set(host);
            suspect("Check this client's rights to " + node.topic("+") + " and the topics below it");
            subscribe(connection);
            if (awaitHost(connection, host, broker.hasSeveralServers())) {
                live(connection, host);
                life = null;
            }
            if (!isStopping()) {
                broker.moveOn();
                missesHost();
            }
            connection.publish(Life.death(node, birthNumbers.current())).await();
            connection.disconnect();
        } finally {
            life = null;
        }
    }

    private PrimaryHost hostAt(String server) {
        return node.primaryHost().isEmpty()
                ? PrimaryHost.alwaysOnline()
                : new PrimaryHost(newestStates.computeIfAbsent(server, unseen -> new AtomicLong(Long.MIN_VALUE)));
    }

    private void subscribe(Connection connection) throws IOException, InterruptedException {
        List<String> topics = new ArrayList<>(List.of(node.topic("NCMD"), node.topic("DCMD", "+")));
        if (!node.primaryHost().isEmpty()) {
            topics.add(node.hostTopic());
        }
        for (String topic : topics) {
            if (!connection.subscribe(topic)) {
                throw new RefusedException("the broker refused the subscription to " + topic);
            }
        }
    }

    /** False at a stop, and when it is time to connect anew. */
    private boolean awaitHost(Connection connection, PrimaryHost host, boolean canMoveOn)
            throws IOException, InterruptedException {
        long end = System.nanoTime() + STAY.toNanos();
        while (!host.isOnline() && !host.hasLeft() && !(canMoveOn && System.nanoTime() - end > 0) && pause(IDLE)) {
            connection.requireAlive();
            if (!host.isOnline()) {
                accepted();
                missesHost();
            }
        }
        return host.isOnline();
    }

    private void missesHost() {
        fails("the primary host " + node.primaryHost()
                + " is not online. The node waits for a STATE of Sparkplug 3.0 on " + node.hostTopic()
                + "; a host of version 2.2 sends none there. Images wait");
    }

    private void live(Connection connection, PrimaryHost host) throws IOException, InterruptedException {
        int session = host.session();
        Life current = beBorn(connection);
        while (host.isOnline() && !isDone(current.isIdle())) {
            connection.requireAlive();
            int now = host.session();
            if (rebirthWanted.get() || now != session || current.isAheadOfTheClock()) {
                session = now;
                current = beBorn(connection);
            }
            current.step(!isStopping());
            results.passed(current.position());
        }
    }

    private Life beBorn(Connection connection) throws IOException, InterruptedException {
        rebirthWanted.set(false);
        Life fresh = new Life(connection, node, outbox, devices);
        life = fresh;
        fresh.begin(birthNumbers.current());
        accepted();
        works();
        log.info("online");
        return fresh;
    }

    private void receive(Message message, boolean isDuplicate, PrimaryHost host) {
        if (message.topic().equals(node.hostTopic())) {
            if (!host.take(message.payload())) {
                log.warn("Ignored a STATE on " + message.topic()
                        + " that is older than one before it, or not in the form of Sparkplug 3.0. If the host's clock was"
                        + " set back, restart singledp");
            }
        } else if (isNewCommand(message, isDuplicate)) {
            try {
                obey(message.topic(), Payloads.decodeCommand(message.payload()));
            } catch (IOException e) {
                log.warn("Ignored a command on " + message.topic() + " that cannot be read (" + e.getMessage() + ")");
            }
        }
    }

    private void obey(String topic, List<Payloads.Write> writes) {
        if (topic.equals(node.topic("NCMD"))) {
            if (writes.contains(new Payloads.Write(Life.REBIRTH, true))) {
                rebirthWanted.set(true);
            }
            return;
        }
        EdgeDevice device = devices.get(topic.substring(topic.lastIndexOf('/') + 1));
        Life current = life;
        if (device == null || device.commands == null) {
            log.warn("Ignored a command on " + topic + ", as no route with commands=true has that device");
        } else if (current == null || !current.isBorn(device)) {
            log.warn("Ignored a command on " + topic + ", as the device is offline");
        } else if (!results.haveRoom()) {
            results.drop(topic);
        } else if (!writes.isEmpty()) {
            List<?> commands = writes.stream().map(device.tags::command).toList();
            device.commands.run(commands.size() == 1 ? commands.get(0) : commands);
        }
    }
}
