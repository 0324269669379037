// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.gateway.internal.outbox.Destination;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.camel.CamelContext;
import org.apache.camel.component.file.cluster.FileLockClusterService;
import org.apache.camel.impl.cluster.ClusteredRoutePolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LifecycleTest extends MqttTestSupport {
    @Test
    void routesThatAreNotStartedTouchNeitherBusNorBrokerNorDisk() throws Exception {
        properties.setProperty("plant.folder", folder.resolve("data").toString());
        properties.setProperty("db.url", "jdbc:sqlite:" + folder.resolve("singledp.db"));
        newGateway();
        String mqtt = addRoute(GatewayTemplates.MQTT, UNIT, "commands", "true", "autoStartup", "false");
        addRoute(GatewayTemplates.SPARKPLUG, UNIT, "autoStartup", "false");
        addRoute(GatewayTemplates.FILES, UNIT, "autoStartup", "false");
        addRoute(GatewayTemplates.DATABASE, UNIT, "autoStartup", "false");
        camel.start();

        assertThat(Forwarders.of(camel).destinations()).isEmpty();
        assertThat(bus.isOpen()).isFalse();
        assertThat(broker.connections).hasValue(0);
        assertThat(folder).isEmptyDirectory();

        for (int run = 0; run < 2; run++) {
            camel.getRouteController().startRoute(mqtt);
            awaitOnline();
            camel.getRouteController().stopRoute(mqtt);
            awaitLast("status", "offline");
            eventually().until(() -> !bus.isOpen() && broker.subscriptions.isEmpty());
        }
    }

    private CamelContext clusterMember(String id) throws Exception {
        FileLockClusterService cluster = new FileLockClusterService();
        cluster.setId(id);
        cluster.setRoot(folder.resolve("cluster").toString());
        cluster.setAcquireLockDelay(10, TimeUnit.MILLISECONDS);
        cluster.setAcquireLockInterval(500, TimeUnit.MILLISECONDS);
        // So that a stalled host does not cost the leader its lock.
        cluster.setHeartbeatTimeoutMultiplier(240);
        paho.setClientId(id);
        newGateway().addService(cluster);
        camel.getRegistry().bind("leader", ClusteredRoutePolicy.forNamespace("line"));
        addRoute(GatewayTemplates.MQTT, UNIT, "commands", "true", "routePolicy", "leader");
        camel.start();
        return camel;
    }

    @Test
    void aStandbyDoesNothingUntilItsLeaderIsGone() throws Exception {
        CamelContext leader = clusterMember("first");
        awaitOnline();
        CamelContext standby = clusterMember("second");
        assertThat(Forwarders.of(standby).destinations()).isEmpty();
        assertThat(SingleDpComponent.controllers(standby)).isEmpty();

        leader.stop();

        eventually().until(() -> broker.logins.size() == 2);
        awaitOnline();
        assertThat(broker.logins).map(FakeBroker.Login::clientId).isEqualTo(List.of("first", "second"));
    }

    @Test
    void aControllerWhoseRouteIsSuspendedLeavesNoGoodStateBehindAndTakesNoCommands() throws Exception {
        bridge(UNIT, MULTIZONE);
        awaitOnline();
        String route = camel.getRoutes().get(0).getId();

        camel.getRouteController().suspendRoute(route);

        awaitLast("5/state", "its route is stopped");
        eventually().untilAsserted(() -> assertThat(broker.subscriptions).containsExactly("9/command"));

        camel.getRouteController().resumeRoute(route);

        awaitOnline();
        eventually().until(() -> broker.subscriptions.contains("5/command"));
        assertThat(broker.logins).hasSize(1);
    }

    @Test
    void aBacklogThatNobodySendsIsNamedAndCounted() throws Exception {
        storeOldImages("mqtt-old line", "singledp/old line/5/state", 7);
        newGateway();
        addRoute(GatewayTemplates.MQTT, UNIT, "autoStartup", "false");
        camel.start();

        awaitLog("7 message(s) wait in");

        assertThat(destination().state()).isEqualTo(Destination.State.UNSERVED);
        assertThat(counts().waiting()).isEqualTo(7);
        assertThat(log()).contains("delete the file");
    }

    @Test
    void nobodyIsToldToDeleteTheStoreOfARouteThatIsStopped() throws Exception {
        storeOldImages("mqtt-demo", "singledp/demo/5/state", 7);
        newGateway();
        addRoute(GatewayTemplates.MQTT, UNIT, "autoStartup", "false");
        camel.start();

        awaitLog("mqtt-demo.db until its routes run again");

        assertThat(log()).doesNotContain("delete");
    }

    @Test
    void twoControllersCannotShareATopic() {
        assertThatThrownBy(() -> bridge(UNIT, "singledp:5?port=sim:other&model=ssc"))
                .hasStackTraceContaining("would share singledp/demo/5/state");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            singledp-mqtt     | plant.line           | hall+1                   | without + and #
            singledp-mqtt     | plant.storeMegabytes | 1G                       | must be a whole number
            singledp-mqtt     | commands             | yes                      | must be true or false
            singledp-mqtt     | allow                | setpoint1                | go into its URI
            singledp-mqtt     | mqtt.backlog         | later                    | must be state or history
            singledp-mqtt     | mqtt.backlogRate     | 0                        | from 1 to 99999
            singledp-mqtt     | mqtt.caFile          | ca.crt                   | with ssl:// or wss://
            singledp-files    | plant.keepDays       | 0                        | from 1 to 99999
            singledp-sparkplug | plant.line          | hall/1                   | set sparkplug.node to
            singledp-sparkplug | device              | a#b                      | without /, + and #
            singledp-files    | controller           | 5?model=ssc              | write it as in singledp:5
            singledp-database | db.url               | jdbc:x://h?password=pass | takes db.url=jdbc:x:...;
            """)
    void aBadSettingFailsTheStartBeforeTheBusIsTouched(String template, String name, String value, String cure)
            throws Exception {
        boolean isProperty = name.contains(".");
        if (isProperty) {
            properties.setProperty(name, value);
        }
        newGateway();
        addRoute(template, UNIT, isProperty ? new String[0] : new String[] {name, value});

        assertThatThrownBy(camel::start).hasStackTraceContaining(cure);
        assertThat(bus.requests()).isZero();
    }

    @Test
    void aBrokerUrlThatCanNeverWorkFailsTheStart() {
        paho.setBrokerUrl("http://user:hunter2@127.0.0.1");

        assertThatThrownBy(() -> bridge(UNIT)).hasStackTraceContaining("as in tcp://localhost:1883");
        assertThat(log()).doesNotContain("hunter2");
    }
}
