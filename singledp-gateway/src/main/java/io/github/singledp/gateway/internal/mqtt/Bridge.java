// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

import io.github.singledp.gateway.internal.block.Commands;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.block.Results;
import io.github.singledp.gateway.internal.broker.Broker;
import io.github.singledp.gateway.internal.broker.Connection;
import io.github.singledp.gateway.internal.broker.Message;
import io.github.singledp.gateway.internal.broker.Uplink;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Storage;
import io.github.singledp.gateway.internal.settings.Template;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Endpoint;
import org.jspecify.annotations.Nullable;

/** The gateway's one connection to the broker, shared by all its controllers and made again whenever it is lost. */
public final class Bridge extends Uplink {
    private static final String DESTINATION = "mqtt";
    private static final long MOST_RESULT_BYTES = 4 << 20;

    private final CamelContext camel;

    private final BridgeSettings settings;
    private final Topics topics;
    private final RefusedTopics refused = new RefusedTopics();
    private final Results results = new Results(outbox, log, MOST_RESULT_BYTES);
    /** A command is taken only while its result can follow at once. */
    private volatile boolean isCaughtUp;
    /** By command topic. */
    private final Map<String, BridgedController> controllers = new ConcurrentHashMap<>();

    private Bridge(CamelContext camel, Broker broker, BridgeSettings settings, Storage storage) {
        super(camel, "MQTT", broker, storage);
        this.camel = camel;

        this.settings = settings;
        this.topics = settings.topics();
    }

    /**
     * Puts a controller on the context's bridge.
     *
     * @param commands where its commands go; null to only watch it
     */
    public static Feed join(
            CamelContext camel,
            Broker broker,
            BridgeSettings settings,
            Storage storage,
            int address,
            @Nullable Endpoint commands) {
        return Feed.to(camel, DESTINATION, Bridge.class, () -> new Bridge(camel, broker, settings, storage), bridge -> {
            BridgedController controller = bridge.add(address, commands);
            return Feed.of(
                    controller::publish,
                    event -> bridge.outbox.add(settings.topics().event(address), Json.of(event), Entry.Kind.EVENT),
                    () -> bridge.remove(controller),
                    () -> controller.makesWay = true);
        });
    }

    private synchronized BridgedController add(int address, @Nullable Endpoint endpoint) throws Exception {
        BridgedController before = controllers.get(topics.command(address));
        if (before != null && !before.makesWay) {
            throw new IllegalArgumentException("two controllers with the address " + address + " would share "
                    + topics.state(address) + "; name each once, and give a second bus a service of its own");
        }
        Commands commands = endpoint == null
                ? null
                : new Commands(
                        endpoint.createAsyncProducer(),
                        Template.MQTT,
                        result -> results.add(topics.result(address), result));
        BridgedController controller = new BridgedController(topics, address, outbox, commands);
        if (before != null) {
            before.replace();
        }
        controllers.put(controller.commandTopic, controller);
        return controller;
    }

    private void remove(BridgedController controller) {
        if (controller.equals(controllers.get(controller.commandTopic))) {
            leave(controller);
        } else if (controller.commands != null) {
            controller.commands.finishAndStop();
        }
    }

    private synchronized void leave(BridgedController controller) {
        if (controller.commands != null) {
            controller.commands.stop();
        }
        controllers.remove(controller.commandTopic);
        if (!controllers.isEmpty() && camel.isStarted()) {
            controller.publishStopped();
        }
    }

    private void receive(Message message, boolean isDuplicate) {
        BridgedController controller = controllers.get(message.topic());
        if (!isNewCommand(message, isDuplicate) || controller == null || controller.commands == null) {
            return;
        }
        if (isCaughtUp && results.haveRoom()) {
            controller.commands.run(message.payload());
        } else {
            results.drop(message.topic());
        }
    }

    @Override
    protected void serve(Broker broker) throws IOException, InterruptedException {
        try (Connection connection = broker.connect(() -> Session.lastWill(settings), this::receive)) {
            Session session = new Session(connection, settings);
            suspect("It ended at the first message, so check this client's right to publish to " + topics.status()
                    + (settings.retains() ? ", and set mqtt.retain=false if the broker has no retained messages" : ""));
            // The broker may have kept an "online" over its own restart.
            session.announce(false);
            accepted();
            serve(connection, session);
        }
    }

    private void serve(Connection connection, Session session) throws IOException, InterruptedException {
        Deliveries deliveries = new Deliveries(connection, outbox, settings, refused, log);
        boolean takesCommands = false;
        boolean wasCurrent = false;
        while (!isDone(deliveries.isIdle())) {
            connection.requireAlive();
            deliveries.step(!isStopping());
            List<BridgedController> present = List.copyOf(controllers.values());
            results.passed(deliveries.resultsPosition());
            boolean ready = deliveries.isCaughtUp();
            isCaughtUp = ready;
            // The subscriptions stay if we fall behind later, as the broker would not tell what it drops.
            takesCommands |= ready;
            boolean subscribed = session.subscribe(
                    takesCommands ? unrefused(present, controller -> controller.resultTopic) : List.of());
            boolean current =
                    ready && session.refreshStates(unrefused(present, controller -> controller.stateTopic), deliveries);
            // A controller that joins later, and has no image yet, does not take the others offline.
            wasCurrent |= current && !present.isEmpty() && camel.isStarted();
            boolean online =
                    subscribed && ready && wasCurrent && !present.isEmpty() && camel.isStarted() && !isStopping();
            session.announce(online);
            report(online, ready, session.refusedSubscriptions());
        }
        session.announce(false);
        connection.disconnect();
    }

    private void report(boolean online, boolean ready, Set<String> refusedSubscriptions) {
        if (!refusedSubscriptions.isEmpty()) {
            fails("the broker refused the subscription to " + String.join(", ", refusedSubscriptions)
                    + ", so the status stays offline; check this client's rights, and how many subscriptions it may have."
                    + " Trying again");
        } else if (!refused.paused().isEmpty()) {
            fails("the broker refuses " + refused.paused() + ", so those messages wait; check this client's rights");
        } else {
            log.info("connected");
            if (online) {
                works();
            } else {
                catchesUp(ready ? null : "the status is offline until the messages that wait have been sent");
            }
        }
    }

    private List<BridgedController> unrefused(
            List<BridgedController> present, Function<BridgedController, String> topic) {
        return present.stream()
                .filter(controller -> !refused.paused().contains(topic.apply(controller)))
                .toList();
    }
}
