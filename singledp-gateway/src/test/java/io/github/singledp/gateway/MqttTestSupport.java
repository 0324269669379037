// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.component.paho.PahoConfiguration;
import org.junit.jupiter.api.AfterEach;

abstract class MqttTestSupport extends GatewayTestSupport {
    /** Sends an image only when its state changes. */
    static final String QUIET_UNIT = UNIT + "&heartbeat=0&deadband=1000";

    final FakeBroker broker = new FakeBroker();
    final PahoConfiguration paho = new PahoConfiguration();
    final SimulatedController unit = bus.add(5, "ssc", 1);

    MqttTestSupport() {
        paho.setBrokerUrl(broker.url());
        paho.setMaxReconnectDelay(250);
    }

    @AfterEach
    void closeBroker() throws IOException {
        broker.close();
    }

    @Override
    CamelContext newGateway() throws Exception {
        super.newGateway().getComponent("paho", PahoComponent.class).setConfiguration(paho);
        return camel;
    }

    /** Starts a gateway that takes commands for these controllers. */
    void bridge(String... controllers) throws Exception {
        newGateway();
        for (String controller : controllers) {
            addRoute(GatewayTemplates.MQTT, controller, "commands", "true");
        }
        camel.start();
    }

    void awaitLast(String topic, String part) {
        eventually().untilAsserted(() -> assertThat(broker.last(topic)).contains(part));
    }

    void awaitOnline() {
        awaitLast("status", "online");
        awaitLast("5/state", "\"good\"");
    }
}
