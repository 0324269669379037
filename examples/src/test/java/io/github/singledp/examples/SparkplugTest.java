// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.cli.runner.EmbeddedBroker;
import io.github.singledp.gateway.GatewayTemplates;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.camel.CamelContext;
import org.apache.camel.component.file.cluster.FileLockClusterService;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.impl.cluster.ClusteredRoutePolicyFactory;
import org.eclipse.tahu.host.HostApplication;
import org.eclipse.tahu.host.api.HostApplicationEventHandler;
import org.eclipse.tahu.message.SparkplugBPayloadDecoder;
import org.eclipse.tahu.message.model.Metric;
import org.eclipse.tahu.model.MqttServerDefinition;
import org.eclipse.tahu.mqtt.MqttClientId;
import org.eclipse.tahu.mqtt.MqttServerName;
import org.eclipse.tahu.mqtt.MqttServerUrl;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkplugTest {
    private static final String UNIT = "singledp:5?port=sim&model=ssc&maxSetpoint=150&interval=100";
    private static final String FLOW = "Zone 1/Alarms/flow";
    private static final int FLOW_BIT = 1 << 5;

    @TempDir
    private Path folder;

    private final SimulatedBus bus = new SimulatedBus();
    private final SimulatedController unit = bus.add(5, "ssc", 1);
    private int port;

    @BeforeEach
    void choosePort() throws IOException {
        port = Ports.free();
        unit.holdTemperature(1, 55);
    }

    private CamelContext gateway() throws Exception {
        return start(Launched.tolerateStalls(new DefaultCamelContext()), port, folder);
    }

    private CamelContext clusterMember(String id) throws Exception {
        FileLockClusterService cluster = new FileLockClusterService();
        cluster.setId(id);
        cluster.setRoot(folder.resolve("cluster").toString());
        cluster.setAcquireLockDelay(10, TimeUnit.MILLISECONDS);
        cluster.setAcquireLockInterval(500, TimeUnit.MILLISECONDS);
        // So that a stalled host does not cost the leader its lock.
        cluster.setHeartbeatTimeoutMultiplier(240);
        CamelContext camel = Launched.tolerateStalls(new DefaultCamelContext());
        camel.addService(cluster);
        camel.addRoutePolicyFactory(ClusteredRoutePolicyFactory.forNamespace("line"));
        return start(camel, port, folder.resolve(id));
    }

    private CamelContext start(CamelContext camel, int brokerPort, Path store) throws Exception {
        camel.getRegistry().bind("sim", bus);
        camel.getPropertiesComponent().addInitialProperty("plant.store", store.toString());
        PahoComponent paho = camel.getComponent("paho", PahoComponent.class);
        paho.getConfiguration().setBrokerUrl("tcp://127.0.0.1:" + brokerPort);
        paho.getConfiguration().setMaxReconnectDelay(250);
        camel.addRoutes(new GatewayTemplates());
        camel.addRouteFromTemplate("unit", GatewayTemplates.SPARKPLUG, Map.of("controller", UNIT, "commands", "true"));
        camel.addRouteFromTemplate("json", GatewayTemplates.MQTT, Map.of("controller", UNIT));
        camel.addRouteFromTemplate(
                "zones",
                GatewayTemplates.SPARKPLUG,
                Map.of(
                        "controller",
                        "singledp:9?port=sim&model=r4000&zones=2&parameters=0x40",
                        "device",
                        "Hot runner"));
        camel.start();
        return camel;
    }

    private static Payload.Metric.Builder metric(String name) {
        return Payload.Metric.newBuilder().setName(name);
    }

    private static void awaitTag(
            SparkplugRecorder recorder, String device, String name, Predicate<Payload.Metric> wanted) {
        Launched.eventually()
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertThat(recorder.current(device, name))
                        .as(name)
                        .get()
                        .matches(wanted));
    }

    @Test
    void writesGoThroughTheProducerAndATagShowsOnlyWhatIsConfirmed() throws Exception {
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                SparkplugRecorder recorder = new SparkplugRecorder(port);
                CamelContext camel = gateway()) {
            awaitTag(recorder, "Hot runner", "Zone 2/Parameters/xpHeating", metric -> !metric.getIsNull());
            awaitTag(recorder, "5", FLOW, metric -> !metric.getBooleanValue());

            recorder.command("Hot runner", metric("Zone 2/setpoint").setDoubleValue(100));
            recorder.command("5", metric("Zone 1/xpHeating").setDoubleValue(9));
            awaitTag(
                    recorder,
                    "5",
                    "Last Result",
                    metric -> metric.getStringValue().contains("unknown-parameter"));
            recorder.command("5", metric("Zone 1/setpoint").setDoubleValue(200));
            awaitTag(
                    recorder,
                    "5",
                    "Last Result",
                    metric -> metric.getStringValue().contains("out-of-range"));
            recorder.command("5", metric("Zone 1/setpoint").setFloatValue(90.1f));
            awaitTag(recorder, "5", "Zone 1/setpoint", metric -> metric.getDoubleValue() == 90.1);

            assertThat(recorder.heard.stream()
                            .filter(each -> each.device().equals("5"))
                            .flatMap(each -> each.metric("Zone 1/setpoint").stream())
                            .map(Payload.Metric::getDoubleValue))
                    .containsExactly(80.0, 80.0, 90.1);
            assertThat(recorder.current("Hot runner", "Zone 2/setpoint")
                            .orElseThrow()
                            .getDoubleValue())
                    .isEqualTo(215);
            camel.getRouteController().stopRoute("zones");
            Launched.eventually()
                    .until(() -> recorder.current("Hot runner", "Zone 1/on").isEmpty());
            recorder.assertRules();
        }
    }

    @Test
    void aStandbyIsBornOnlyAfterItsLeadersDeathAndThenTakesWrites() throws Exception {
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                SparkplugRecorder recorder = new SparkplugRecorder(port);
                CamelContext leader = clusterMember("first")) {
            awaitTag(recorder, "5", FLOW, metric -> !metric.getBooleanValue());
            try (CamelContext standby = clusterMember("second")) {
                assertThat(SingleDpComponent.controllers(standby)).isEmpty();

                leader.stop();

                Launched.eventually()
                        .untilAsserted(() -> assertThat(recorder.heard)
                                .map(SparkplugRecorder.Heard::type)
                                .filteredOn(type -> type.startsWith("N"))
                                .containsExactly("NBIRTH", "NDEATH", "NBIRTH"));
                awaitTag(recorder, "5", FLOW, metric -> !metric.getBooleanValue());
                recorder.command("5", metric("Zone 1/setpoint").setDoubleValue(90));
                awaitTag(recorder, "5", "Zone 1/setpoint", metric -> metric.getDoubleValue() == 90);
            }
        }
    }

    @Test
    void theRulesHoldUnderRandomFaults() throws Exception {
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port)) {
            randomFaults(1);
        }
    }

    @Test
    @Tag("services")
    void theyAlsoDoOnMosquitto() throws Exception {
        try (Launched mosquitto = new Launched(folder, List.of("mosquitto", "-p", Integer.toString(port)))) {
            mosquitto.awaitLog("running");
            randomFaults(2);
        }
    }

    private void randomFaults(long seed) throws Exception {
        Random random = new Random(seed);
        try (Relay link = new Relay(port);
                SparkplugRecorder recorder = new SparkplugRecorder(port)) {
            // With the usual replyTimeout, to notice a cut cable soon. A stall is just one more fault.
            try (CamelContext camel = start(new DefaultCamelContext(), link.port(), folder)) {
                List<Integer> faults = new ArrayList<>(List.of(0, 0, 1, 1, 2, 2, 3, 3));
                Collections.shuffle(faults, random);
                for (int fault : faults) {
                    awaitTag(recorder, "5", "Zone 1/temperature", metric -> metric.getDoubleValue() == 55);
                    switch (fault) {
                        case 0 -> alarmInAnOutage(camel, link, recorder);
                        case 1 -> {
                            unit.setConnected(false);
                            Launched.eventually()
                                    .until(() -> recorder.current("5", FLOW).isEmpty());
                            unit.setConnected(true);
                        }
                        case 2 -> {
                            unit.setSensorBroken(1, true);
                            awaitTag(recorder, "5", "Zone 1/temperature", Payload.Metric::getIsNull);
                            unit.setSensorBroken(1, false);
                        }
                        default -> {
                            int before = recorder.heard.size();
                            recorder.command("", metric("Node Control/Rebirth").setBooleanValue(true));
                            Launched.eventually()
                                    .until(() -> recorder.heard.stream()
                                            .skip(before)
                                            .anyMatch(each -> each.type().equals("NBIRTH")));
                        }
                    }
                }
            }
            Launched.eventually()
                    .until(() ->
                            recorder.heard.get(recorder.heard.size() - 1).type().equals("NDEATH"));
            recorder.assertRules();
        }
    }

    private void alarmInAnOutage(CamelContext camel, Relay link, SparkplugRecorder recorder) throws IOException {
        link.setDown(true);
        Launched.eventually().until(() -> recorder.current("5", FLOW).isEmpty());
        int before = recorder.heard.size();
        for (int bits : List.of(FLOW_BIT, 0)) {
            unit.setAlarmBits(1, bits);
            Launched.eventually()
                    .until(() -> SingleDpComponent.controllers(camel)
                                    .get(0)
                                    .image()
                                    .zone(1)
                                    .alarms()
                                    .isEmpty()
                            == (bits == 0));
        }
        long back = System.currentTimeMillis();
        link.setDown(false);
        Launched.eventually()
                .untilAsserted(() -> assertThat(
                                recorder.heard.stream().skip(before).flatMap(each -> each.metric(FLOW).stream()))
                        .anyMatch(metric ->
                                metric.getBooleanValue() && metric.getIsHistorical() && metric.getTimestamp() <= back));
    }

    @Test
    void theExampleWaitsForTahusHostWhichTakesItsBirths() throws Exception {
        List<String> events = new CopyOnWriteArrayList<>();
        HostApplicationEventHandler handler = (HostApplicationEventHandler) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {HostApplicationEventHandler.class},
                (self, method, arguments) -> {
                    Object last = arguments == null ? null : arguments[arguments.length - 1];
                    events.add(method.getName()
                            + (last instanceof Metric metric ? " " + metric.getName() + "=" + metric.getValue() : ""));
                    return null;
                });
        String url = "tcp://127.0.0.1:" + port;
        MqttServerDefinition server = new MqttServerDefinition(
                new MqttServerName("broker"),
                new MqttClientId("scada", false),
                new MqttServerUrl(url),
                null,
                null,
                30,
                null);
        HostApplication host = new HostApplication(
                handler, "scada", List.of("spBv1.0/#"), List.of(server), null, new SparkplugBPayloadDecoder(), true);
        try (EmbeddedBroker ignored = EmbeddedBroker.start(port);
                SparkplugRecorder recorder = new SparkplugRecorder(port);
                Launched run = Launched.example(
                        folder,
                        "sparkplug.yaml",
                        "camel.component.paho.brokerUrl=" + url,
                        "sparkplug.primaryHost=scada")) {
            run.awaitLog("the primary host scada is not online");
            run.awaitLog("ssc 5 on sim: online");
            assertThat(recorder.heard).isEmpty();

            host.start(true);
            try {
                Launched.eventually()
                        .untilAsserted(() -> assertThat(events)
                                .contains("onBirthMetric Zone 1/setpoint=80.0", "onDeviceBirthComplete"));
                recorder.command("5", metric("Zone 1/on").setBooleanValue(false));
                Launched.eventually().untilAsserted(() -> assertThat(events).contains("onDataMetric Zone 1/on=false"));
            } finally {
                host.shutdown();
            }

            Launched.eventually().until(() -> recorder.current("5", "Zone 1/on").isEmpty());
            recorder.assertRules();
        }
    }
}
