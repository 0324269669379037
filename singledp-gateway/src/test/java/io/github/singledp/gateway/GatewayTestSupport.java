// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.singledp.ProcessImage;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.camel.SingleDpConfiguration;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.outbox.Outbox;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import io.github.singledp.gateway.internal.outbox.Storage;
import io.github.singledp.simulator.SimulatedBus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gateways in this process, on a simulated bus, with their log captured. */
abstract class GatewayTestSupport {
    static final String UNIT = "singledp:5?port=sim&model=ssc";
    static final String MULTIZONE = "singledp:9?port=sim&model=r4000&zones=4";
    static final int FLOW_ALARM = 1 << 5;

    /** Only bounds a hang. */
    static final Duration PATIENCE = Duration.ofMinutes(3);

    final SimulatedBus bus = new SimulatedBus();
    final Properties properties = new Properties();

    @TempDir
    Path folder;

    /** The gateway that was made last. */
    CamelContext camel;

    private final List<CamelContext> contexts = new ArrayList<>();
    private CapturedLog log;

    @BeforeEach
    void prepare() {
        log = new CapturedLog();
        properties.setProperty("plant.store", folder.resolve("store").toString());
    }

    @AfterEach
    void stopGateways() {
        contexts.forEach(CamelContext::stop);
        log.close();
    }

    /** Not started yet. */
    CamelContext newGateway() throws Exception {
        camel = tolerateStalls(new DefaultCamelContext());
        contexts.add(camel);
        camel.getRegistry().bind("sim", bus);
        camel.getPropertiesComponent().setInitialProperties(properties);
        camel.addRoutes(new GatewayTemplates());
        return camel;
    }

    /** Returns the route's id. The further parameters are names and values in turn. */
    String addRoute(String template, String controller, String... more) throws Exception {
        Map<String, Object> parameters = new HashMap<>(Map.of("controller", controller));
        for (int i = 0; i < more.length; i += 2) {
            parameters.put(more[i], more[i + 1]);
        }
        return camel.addRouteFromTemplate(camel.getUuidGenerator().generateUuid(), template, parameters);
    }

    /** Of the gateway's only destination. */
    Outbox.Counts counts() {
        return destination().counts();
    }

    Destination destination() {
        return Forwarders.of(camel).destinations().get(0);
    }

    /** Leaves a store as an outage of an earlier run does, with images named old0, old1 and so on. */
    Path storeOldImages(String name, String target, int count) {
        return storeOldImages("store", name, target, count);
    }

    Path storeOldImages(String storeFolder, String name, String target, int count) {
        Storage storage = Storage.of(folder.resolve(storeFolder).toString(), name, 100);
        try (Outbox outbox = new Outbox(storage, Duration.ZERO, new QuietLog("old"))) {
            for (int at = 0; at < count; at++) {
                ProcessImage image = ProcessImage.offline(5, "ssc", Instant.EPOCH.plusSeconds(at), "gone");
                outbox.add(target, Json.of(image.withName("old" + at)), Entry.Kind.MEASUREMENT);
            }
        }
        return storage.file();
    }

    /** Makes a change, and waits until one more message waits in the outbox. */
    void awaitQueued(Runnable change) {
        long before = counts().waiting();
        change.run();
        eventually().until(() -> counts().waiting() > before);
    }

    String log() {
        return log.text();
    }

    void awaitLog(String text) {
        eventually().untilAsserted(() -> assertThat(log()).contains(text));
    }

    /** A line may be logged after the effect that it tells of. */
    void awaitLoggedOnce(String text) {
        awaitLog(text);
        assertThat(log()).containsOnlyOnce(text);
    }

    static ConditionFactory eventually() {
        return await().atMost(PATIENCE)
                .dontCatchUncaughtExceptions()
                .pollInterval(Duration.ofMillis(20))
                .ignoreExceptions();
    }

    /** A pause of twice replyTimeout takes a station offline, and a stop waits twice commandTimeout for a command. */
    private static CamelContext tolerateStalls(CamelContext camel) {
        SingleDpConfiguration defaults =
                camel.getComponent("singledp", SingleDpComponent.class).getConfiguration();
        defaults.setReplyTimeout(Duration.ofSeconds(30));
        defaults.setCommandTimeout(Duration.ofSeconds(30));
        return camel;
    }
}
