package io.github.singledp.gateway.internal.mqtt;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.outbox.Storage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.apache.camel.RuntimeCamelException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/** The gateway's one connection to the broker, shared by all its controllers and made again whenever it is lost. */
public final class Bridge extends Forwarder {
    private static final String DESTINATION = "mqtt";
    private static final Duration FIRST_RECONNECT_DELAY = Duration.ofMillis(250);
    /** How many messages may be on their way before the broker has confirmed the first. */
    private static final int WINDOW = 64;
    /** A broker refuses a message by hanging up, so only repetition tells a refusal from a bad network. */
    private static final int MOST_HANG_UPS = 5;

    private final CamelContext camel;
    private final Broker broker;
    private final Topics topics;
    /** By command topic. */
    private final Map<String, BridgedController> controllers = new ConcurrentHashMap<>();
    /** How many connections in a row have ended over the oldest message. */
    private int hangUps;

    private Bridge(CamelContext camel, Broker broker, Topics topics, Storage storage) {
        super(camel, "MQTT " + broker, storage);
        this.camel = camel;
        this.broker = broker;
        this.topics = topics;
    }

    /**
     * Puts a controller on the context's bridge.
     *
     * @param commands where its commands go; null to only watch it
     */
    public static Feed join(
            CamelContext camel,
            Broker broker,
            Topics topics,
            Storage storage,
            int address,
            @Nullable Endpoint commands) {
        Forwarders forwarders = Forwarders.of(camel);
        Bridge bridge = forwarders.acquire(DESTINATION, Bridge.class, () -> new Bridge(camel, broker, topics, storage));
        BridgedController controller;
        try {
            controller = bridge.add(address, commands);
        } catch (Exception e) {
            forwarders.release(DESTINATION);
            throw RuntimeCamelException.wrapRuntimeException(e);
        }
        return new Feed() {
            @Override
            public void accept(ProcessImage image, Kind kind) {
                controller.publish(image, kind);
            }

            @Override
            public void close() {
                try {
                    bridge.remove(controller);
                } finally {
                    forwarders.release(DESTINATION);
                }
            }
        };
    }

    private synchronized BridgedController add(int address, @Nullable Endpoint endpoint) throws Exception {
        if (controllers.containsKey(topics.command(address))) {
            throw new IllegalArgumentException("two controllers with the address " + address + " would share "
                    + topics.state(address) + "; name each once, and give a second bus a gateway of its own");
        }
        Commands commands = endpoint == null
                ? null
                : new Commands(
                        endpoint.createAsyncProducer(),
                        result -> outbox.add(topics.result(address), result, Kind.EVENT));
        BridgedController controller = new BridgedController(topics, address, outbox, commands);
        controllers.put(controller.commandTopic, controller);
        return controller;
    }

    private synchronized void remove(BridgedController controller) {
        if (controller.commands != null) {
            controller.commands.stop();
        }
        controllers.remove(controller.commandTopic);
        if (!controllers.isEmpty() && camel.isStarted()) {
            controller.publishStopped();
        }
    }

    private void receive(String topic, MqttMessage message) {
        BridgedController controller = controllers.get(topic);
        if (message.isRetained() || message.isDuplicate()) {
            log.warn("Ignored an old command on " + topic + ", which the broker had retained or sent before");
        } else if (controller != null && controller.commands != null) {
            controller.commands.run(message.getPayload());
        }
    }

    @Override
    protected void forward() throws InterruptedException {
        Duration delay = Duration.ZERO;
        do {
            try (Connection connection = new Connection(broker, timer, this::receive)) {
                connection.connect(broker.connectOptions(topics.status(), Session.OFFLINE));
                log.info("connected");
                delay = Duration.ZERO;
                serve(connection);
            } catch (IOException | RuntimeException e) {
                log.warn(broker.explain(e) + ". Images and results wait");
            }
            delay = longer(delay);
        } while (pause(delay));
    }

    private Duration longer(Duration delay) {
        long doubled =
                Math.min(2 * delay.toMillis(), broker.longestReconnectDelay().toMillis());
        return Duration.ofMillis(Math.max(doubled, FIRST_RECONNECT_DELAY.toMillis()));
    }

    private void serve(Connection connection) throws IOException, InterruptedException {
        Session session = new Session(connection, topics.status(), log);
        // The broker may have kept an "online" over its own restart.
        session.announce(false);
        boolean caughtUp = false;
        while (!isDone()) {
            connection.requireAlive();
            List<BridgedController> present = List.copyOf(controllers.values());
            boolean subscribed = session.subscribe(present);
            caughtUp |= publishOldest(connection, session);
            boolean current = caughtUp && session.refreshStates(present);
            session.announce(subscribed && current && !present.isEmpty() && camel.isStarted() && !isStopping());
        }
        session.announce(false);
        connection.disconnect();
    }

    /** Returns whether that was all that waited. */
    private boolean publishOldest(Connection connection, Session session) throws IOException, InterruptedException {
        int window = hangUps == 0 ? WINDOW : 1;
        List<Entry> entries = outbox.peek(window, IDLE);
        List<Connection.Answer> answers = new ArrayList<>();
        for (Entry entry : entries) {
            answers.add(connection.publish(entry.target(), entry.payload(), Topics.isRetained(entry.target())));
        }
        for (int i = 0; i < entries.size(); i++) {
            Entry entry = entries.get(i);
            try {
                answers.get(i).await();
            } catch (IOException e) {
                hungUpOver(entry);
                throw e;
            }
            hangUps = 0;
            outbox.confirm(entry);
            session.delivered(entry);
        }
        return entries.size() < window;
    }

    private void hungUpOver(Entry entry) {
        if (++hangUps == MOST_HANG_UPS) {
            hangUps = 0;
            outbox.giveUp(entry);
            log.warn("gave up a message for " + entry.target() + ", because the broker hangs up whenever it is sent;"
                    + " check the broker's size limit and this client's rights");
        }
    }
}
