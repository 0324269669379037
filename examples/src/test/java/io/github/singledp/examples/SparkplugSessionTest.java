// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.cli.runner.EmbeddedBroker;
import io.github.singledp.gateway.GatewayTemplates;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When an edge node with a primary host is born and dies. */
class SparkplugSessionTest {
    @TempDir
    private Path folder;

    private CamelContext gateway(int... ports) throws Exception {
        CamelContext camel = Launched.tolerateStalls(new DefaultCamelContext());
        camel.getPropertiesComponent().addInitialProperty("plant.store", folder.toString());
        camel.getPropertiesComponent().addInitialProperty("sparkplug.primaryHost", "scada");
        camel.getComponent("paho", PahoComponent.class)
                .getConfiguration()
                .setServerURIs(Arrays.stream(ports)
                        .mapToObj(port -> "tcp://127.0.0.1:" + port)
                        .collect(Collectors.joining(",")));
        camel.addRoutes(new GatewayTemplates());
        camel.addRouteFromTemplate(
                "unit", GatewayTemplates.SPARKPLUG, Map.of("controller", "singledp:5?port=sim&model=ssc"));
        camel.start();
        return camel;
    }

    private static void awaitLives(SparkplugRecorder recorder, String... lives) {
        Launched.eventually().untilAsserted(() -> assertThat(recorder.lives()).containsExactly(lives));
    }

    private static void awaitWaiting(CamelContext camel) {
        Launched.eventually()
                .untilAsserted(() -> assertThat(
                                Forwarders.of(camel).destinations().get(0).problem())
                        .contains("Sparkplug 3.0 on spBv1.0/STATE/scada"));
    }

    @Test
    void eachStateGivesOneBirthAndBdSeqCountsTheConnectsOverARestart() throws Exception {
        int port = Ports.free();
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                SparkplugRecorder recorder = new SparkplugRecorder(port)) {
            try (CamelContext camel = gateway(port)) {
                awaitWaiting(camel);
            }
            awaitLives(recorder, "NDEATH 0");

            try (CamelContext camel = gateway(port)) {
                awaitWaiting(camel);
                recorder.hostState(true, 20);
                awaitLives(recorder, "NDEATH 0", "NBIRTH 1");
                recorder.hostState(true, 20);
                recorder.hostState(false, 10);
                recorder.hostState(false, 20);
                recorder.hostState(true, 30);
                awaitLives(recorder, "NDEATH 0", "NBIRTH 1", "NDEATH 1", "NBIRTH 2");
            }
            awaitLives(recorder, "NDEATH 0", "NBIRTH 1", "NDEATH 1", "NBIRTH 2", "NDEATH 2");
            recorder.assertRules();
        }
    }

    @Test
    void theNodeGoesToTheServerAtWhichItsHostIsOnline() throws Exception {
        int first = Ports.free();
        int second = Ports.free();
        try (EmbeddedBroker one = EmbeddedBroker.start(first);
                EmbeddedBroker other = EmbeddedBroker.start(second);
                SparkplugRecorder atFirst = new SparkplugRecorder(first);
                SparkplugRecorder atSecond = new SparkplugRecorder(second)) {
            atSecond.hostState(true, 20);
            try (CamelContext ignored = gateway(first, second)) {
                awaitLives(atSecond, "NBIRTH 1");
                awaitLives(atFirst, "NDEATH 0");

                atFirst.hostState(true, 10);
                atSecond.hostState(false, 20);

                awaitLives(atFirst, "NDEATH 0", "NBIRTH 2");
                awaitLives(atSecond, "NBIRTH 1", "NDEATH 1");
            }
        }
    }
}
