// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import io.github.singledp.gateway.GatewayTemplates;
import io.github.singledp.gateway.internal.settings.Setting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.component.paho.PahoComponent;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.spi.PropertiesSource;
import org.apache.camel.support.RouteTemplateHelper;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a gateway's route files and properties name, and what a SCADA system binds its screens to. */
class TemplateNamesTest {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+\\.[\\w.]+):([^}]*)}}");

    @TempDir
    private Path folder;

    private static DefaultCamelContext gateway() throws Exception {
        DefaultCamelContext camel = new DefaultCamelContext();
        camel.addRoutes(new GatewayTemplates());
        return camel;
    }

    @Test
    void parameters() throws Exception {
        Names names = new Names();
        try (DefaultCamelContext camel = gateway()) {
            for (RouteTemplateDefinition template : camel.getRouteTemplateDefinitions()) {
                template.getTemplateParameters()
                        .forEach(parameter -> names.add(template.getId() + " " + parameter.getName()));
            }
        }
        names.assertListedIn("templates");
    }

    @Test
    void kamelets() throws Exception {
        Names names = new Names();
        try (DefaultCamelContext camel = new DefaultCamelContext()) {
            for (String kamelet : List.of("singledp-source", "singledp-events-source", "singledp-sink")) {
                RouteTemplateHelper.loadRouteTemplateFromLocation(camel, null, kamelet, "classpath:kamelets");
                camel.getRouteTemplateDefinition(kamelet)
                        .getTemplateParameters()
                        .forEach(parameter -> names.add(kamelet + " " + parameter.getName()));
            }
        }
        names.assertListedIn("kamelets");
    }

    /** The Kafka example's topic is the default of one of these. */
    @Test
    void properties() throws Exception {
        Names names = new Names();
        Setting.all().forEach(each -> names.add(each.name() + " defaults to '" + each.byDefault() + "'"));
        Set<String> read = ConcurrentHashMap.newKeySet();
        try (DefaultCamelContext camel = gateway()) {
            camel.getPropertiesComponent().addPropertiesSource(new Lookups(read, folder));
            for (RouteTemplateDefinition template : List.copyOf(camel.getRouteTemplateDefinitions())) {
                camel.addRouteFromTemplate(
                        template.getId(),
                        template.getId(),
                        Map.of("controller", "singledp:5?port=sim&model=ssc", "autoStartup", "false"));
            }
            camel.start();
        }
        assertThat(Setting.all())
                .filteredOn(each -> !each.readBy().isEmpty())
                .map(Setting::name)
                .isSubsetOf(read);
        try (DirectoryStream<Path> examples = Files.newDirectoryStream(Path.of("../examples/routes"), "*.yaml")) {
            for (Path example : examples) {
                PLACEHOLDER
                        .matcher(Files.readString(example))
                        .results()
                        .forEach(found -> names.add(found.group(1) + " defaults to '" + found.group(2) + "'"));
            }
        }
        names.assertListedIn("properties");
    }

    /** Notes which properties are asked for, and keeps the store out of the checkout. */
    private record Lookups(Set<String> read, Path store) implements PropertiesSource {
        @Override
        public String getName() {
            return "lookups";
        }

        @Override
        public String getProperty(String name) {
            read.add(name);
            return name.equals("plant.store") ? store.toString() : null;
        }
    }

    @Test
    void sparkplugAndHistory() throws Exception {
        Set<String> heard = ConcurrentHashMap.newKeySet();
        try (ServerSocket mute = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
                CamelContext camel = plant(mute.getLocalPort())) {
            // An outage leaves images in the store.
            assertThat(camel.createConsumerTemplate().receiveBody(uri("ssc"), Launched.PATIENCE.toMillis()))
                    .isNotNull();
        }
        try (Launched demo = Launched.demo(folder)) {
            int port = Integer.parseInt(demo.printed("mosquitto_sub .*-p (\\d+) "));
            MqttClient client = new MqttClient("tcp://127.0.0.1:" + port, "names", new MemoryPersistence());
            client.connect();
            client.subscribe("singledp/LINE/+/history", (topic, message) -> heard.add("singledp/LINE/ADDRESS/history"));
            client.subscribe("spBv1.0/#", (topic, message) -> note(heard, topic, message.getPayload()));
            try (CamelContext ignored = plant(port)) {
                Launched.eventually().untilAsserted(() -> {
                    assertThat(heard).anyMatch(name -> name.endsWith("/history"));
                    assertThat(ComponentNamesTest.MODELS)
                            .allMatch(model -> heard.stream().anyMatch(name -> name.contains("/" + model + " ")));
                });
            } finally {
                client.disconnect(0);
                client.close();
            }
        }
        Names names = new Names();
        heard.forEach(names::add);
        names.assertListedIn("sparkplug");
    }

    private static String uri(String model) {
        return "singledp:%s?port=sim&model=%s&parameters=xpHeating%s"
                .formatted(
                        10 + ComponentNamesTest.MODELS.indexOf(model), model, model.startsWith("r") ? "&zones=1" : "");
    }

    private CamelContext plant(int brokerPort) throws Exception {
        CamelContext camel = Launched.tolerateStalls(gateway());
        Properties properties = new Properties();
        properties.setProperty("plant.line", "LINE");
        properties.setProperty("plant.store", folder.resolve("store").toString());
        properties.setProperty("mqtt.backlog", "history");
        camel.getPropertiesComponent().setInitialProperties(properties);
        camel.getComponent("paho", PahoComponent.class)
                .getConfiguration()
                .setBrokerUrl("tcp://127.0.0.1:" + brokerPort);
        camel.addRouteFromTemplate("json", GatewayTemplates.MQTT, Map.of("controller", uri("ssc")));
        for (String model : ComponentNamesTest.MODELS) {
            camel.addRouteFromTemplate(
                    model, GatewayTemplates.SPARKPLUG, Map.of("controller", uri(model), "device", model));
        }
        camel.start();
        return camel;
    }

    /** A birth names every metric with its data type. The numbers are those of Sparkplug's schema. */
    private static void note(Set<String> heard, String topic, byte[] payload) throws IOException {
        if (topic.contains("BIRTH")) {
            List<String> metrics = new ArrayList<>();
            for (ByteString bytes :
                    UnknownFieldSet.parseFrom(payload).getField(2).getLengthDelimitedList()) {
                UnknownFieldSet metric = UnknownFieldSet.parseFrom(bytes);
                metrics.add("%s %s, type %s"
                        .formatted(
                                topic,
                                metric.getField(1)
                                        .getLengthDelimitedList()
                                        .get(0)
                                        .toStringUtf8(),
                                metric.getField(4).getVarintList().get(0)));
            }
            heard.addAll(metrics);
        }
    }
}
