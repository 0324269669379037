// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import io.github.singledp.gateway.GatewayTemplates;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.main.Main;

/** The same bridge as {@code routes/mqtt-bridge.yaml}, with the same properties. */
public final class MqttBridge extends RouteBuilder {
    /** Takes the path of the properties file. */
    public static void main(String[] args) throws Exception {
        Main main = new Main();
        main.setPropertyPlaceholderLocations("file:" + args[0]);
        main.configure().addRoutesBuilder(new MqttBridge());
        main.run();
    }

    @Override
    public void configure() throws Exception {
        getContext().addRoutes(new GatewayTemplates());

        templatedRoute(GatewayTemplates.MQTT)
                .parameter("controller", "singledp:5?port={{plant.port:sim}}&model=ssc")
                .parameter("commands", "true");
    }
}
