// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service;

import static io.github.singledp.service.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.service.stop.StopRequest;
import io.github.singledp.service.stop.StoppedException;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.Route;
import org.apache.camel.support.ResourceHelper;
import org.apache.camel.support.RoutePolicySupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A stop that is requested while the routes start. */
@Timeout(Patience.SECONDS)
class GatewayStopTest {
    /** By the id of the route, as Camel makes the policy. */
    private static final Map<String, Runnable> ON_INIT = new ConcurrentHashMap<>();

    private static final Map<String, Runnable> ON_START = new ConcurrentHashMap<>();

    public static final class Intervention extends RoutePolicySupport {
        @Override
        public void onInit(Route route) {
            ON_INIT.getOrDefault(route.getId(), () -> {}).run();
        }

        @Override
        public void onStart(Route route) {
            ON_START.getOrDefault(route.getId(), () -> {}).run();
        }
    }

    private final SimulatedBus bus = new SimulatedBus();
    private final StopRequest stop = new StopRequest();

    private Gateway start(String routes, Duration timeToEndStart) throws StoppedException {
        Properties properties = new Properties();
        properties.setProperty("camel.beans.sim", Buses.beanFor(bus));
        properties.setProperty("camel.beans.intervention", "#class:" + Intervention.class.getName());
        return Gateway.start(
                List.of(ResourceHelper.fromString("routes.yaml", routes)),
                properties,
                camel -> {},
                stop,
                timeToEndStart);
    }

    private static String route(String id, String from, String to) {
        return "- route: {id: %s, routePolicy: intervention, from: {uri: '%s', steps: [to: '%s']}}\n"
                .formatted(id, from, to);
    }

    @Test
    void beforeTheRoutesStartItKeepsThemFromStarting() {
        AtomicBoolean started = new AtomicBoolean();
        ON_INIT.put("early", stop::request);
        ON_START.put("early", () -> started.set(true));

        assertThatThrownBy(() -> start(route("early", "direct:a", "log:a"), Patience.LIMIT))
                .isInstanceOf(StoppedException.class);
        assertThat(started).isFalse();
    }

    @Test
    void whatHasStartedMeanwhileIsStopped() {
        SimulatedController unit = bus.add(5, "ssc", 1);
        ON_START.put("late", () -> {
            await().until(unit::isOwned);
            stop.request();
        });
        String routes = route("images", uri(5), "log:a") + route("late", "direct:a", "log:a");

        assertThatThrownBy(() -> start(routes, Patience.LIMIT)).isInstanceOf(StoppedException.class);
        assertThat(unit.isOwned()).isFalse();
    }

    @Test
    void aStartThatHangsIsGivenUpAndTheControllersAreReleased() {
        CompletableFuture<Boolean> endOfTest = new CompletableFuture<>();
        try {
            SimulatedController watched = bus.add(5, "ssc", 1);
            SimulatedController commanded = bus.add(6, "ssc", 1);
            ON_START.put("hanging", () -> {
                await().until(() -> watched.isOwned() && commanded.isOwned());
                stop.request();
                endOfTest.join();
            });
            String routes = route("images", uri(5), "log:a")
                    + route("commands", "direct:a", uri(6))
                    + route("hanging", "direct:b", "log:b");

            assertThatThrownBy(() -> start(routes, Duration.ZERO)).hasMessageContaining("still starting");
            assertThat(watched.isOwned()).isFalse();
            assertThat(commanded.isOwned()).isFalse();
        } finally {
            endOfTest.complete(true);
        }
    }

    private static String uri(int address) {
        return "singledp:" + address + "?model=ssc&module=parameter&replyTimeout=30s&port=sim";
    }
}
