// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.mqtt;

import io.github.singledp.gateway.internal.broker.Connection;
import io.github.singledp.gateway.internal.broker.Message;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What the broker has from us on one connection: subscriptions, retained states and the status. */
final class Session {
    private static final String OFFLINE = "offline";

    private static final String ONLINE = "online";
    private static final long SUBSCRIPTION_RETRY = Duration.ofSeconds(2).toNanos();
    /** The last will of an earlier connection can come long after we are back, and must not be the last word. */
    private static final long STATUS_REPEAT = Duration.ofSeconds(5).toNanos();

    private final Connection connection;
    private final BridgeSettings settings;
    private final Set<String> subscribed = new HashSet<>();
    private final Map<String, Long> refusedAt = new TreeMap<>();

    /** The id from which on a controller's retained state is current. */
    private final Map<BridgedController, Long> currentFrom = new HashMap<>();

    private String status = "";
    private long statusAt;

    Session(Connection connection, BridgeSettings settings) {
        this.connection = connection;
        this.settings = settings;
    }

    /** Brings the subscriptions in line with these controllers. Returns whether the broker has granted all. */
    boolean subscribe(List<BridgedController> controllers) throws IOException, InterruptedException {
        Set<String> wanted = controllers.stream()
                .filter(controller -> controller.commands != null)
                .map(controller -> controller.commandTopic)
                .collect(Collectors.toSet());
        for (String topic : List.copyOf(subscribed)) {
            if (!wanted.contains(topic)) {
                connection.unsubscribe(topic);
                subscribed.remove(topic);
            }
        }
        refusedAt.keySet().retainAll(wanted);
        for (String topic : wanted) {
            Long refusal = refusedAt.get(topic);
            if (subscribed.contains(topic) || (refusal != null && System.nanoTime() - refusal < SUBSCRIPTION_RETRY)) {
                continue;
            }
            if (connection.subscribe(topic)) {
                subscribed.add(topic);
                refusedAt.remove(topic);
            } else {
                refusedAt.put(topic, System.nanoTime());
            }
        }
        return subscribed.equals(wanted);
    }

    Set<String> refusedSubscriptions() {
        return refusedAt.keySet();
    }

    /** Sends again the states that this connection has not carried. Returns whether all are current. */
    boolean refreshStates(List<BridgedController> controllers, Deliveries deliveries) {
        currentFrom.keySet().retainAll(controllers);
        boolean all = true;
        for (BridgedController controller : controllers) {
            if (controller.newestId() == 0
                    || !deliveries.hasDelivered(
                            controller.stateTopic,
                            currentFrom.computeIfAbsent(controller, BridgedController::newestId))) {
                controller.repeatState(deliveries);
                all = false;
            }
        }
        return all;
    }

    static Message lastWill(BridgeSettings settings) {
        return status(settings, OFFLINE);
    }

    private static Message status(BridgeSettings settings, String text) {
        return new Message(settings.topics().status(), text.getBytes(StandardCharsets.UTF_8), true, settings.retains());
    }

    void announce(boolean online) throws IOException, InterruptedException {
        String now = online ? ONLINE : OFFLINE;
        if (!now.equals(status) || System.nanoTime() - statusAt >= STATUS_REPEAT) {
            connection.publish(status(settings, now)).await();
            status = now;
            statusAt = System.nanoTime();
        }
    }
}
