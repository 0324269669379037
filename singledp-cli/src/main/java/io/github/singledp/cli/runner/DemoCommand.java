package io.github.singledp.cli.runner;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.cli.terminal.ImageTable;
import io.github.singledp.cli.terminal.Screen;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.Gateway;
import io.github.singledp.service.page.LivePage;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.camel.spi.Resource;
import org.apache.camel.support.ResourceHelper;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description =
                "Runs simulated controllers, an MQTT broker, the example bridge and the live page, all on loopback.")
public final class DemoCommand extends Subcommand {
    private static final int USUAL_MQTT_PORT = 1883;
    private static final int USUAL_HTTP_PORT = 8080;

    @Option(names = "--mqtt-port", paramLabel = "N", description = "Default: 1883, or any free port if that is taken.")
    private @Nullable Integer mqttPort;

    @Option(names = "--http-port", paramLabel = "N", description = "Default: 8080, or any free port if that is taken.")
    private @Nullable Integer httpPort;

    @Mixin
    private PageOptions pageOptions = new PageOptions();

    @Override
    protected void run() throws Exception {
        int mqtt = mqttPort != null && mqttPort != 0
                ? mqttPort
                : LoopbackPorts.freePreferring(mqttPort == null ? USUAL_MQTT_PORT : 0);
        Properties properties = new Properties();
        properties.setProperty("camel.component.paho.brokerUrl", "tcp://127.0.0.1:" + mqtt);
        // The demo leaves no files behind.
        properties.setProperty("plant.store", "");
        try (LivePage page =
                        pageOptions.bind(httpPort != null ? httpPort : LoopbackPorts.freePreferring(USUAL_HTTP_PORT));
                EmbeddedBroker ignored = EmbeddedBroker.start(mqtt);
                Gateway gateway = Gateway.start(
                        List.of(resource("mqtt-bridge.yaml"), resource("more-controllers.yaml")), properties, stop())) {
            gateway.showOn(page);
            String help = """
                    Simulated controllers, bridged to MQTT. Ctrl-C stops.

                      Live page   %s
                      Watch       mosquitto_sub -h 127.0.0.1 -p %d -t 'singledp/demo/#' -v
                      Command     mosquitto_pub -h 127.0.0.1 -p %d -t singledp/demo/5/command -m '{"write": "setpoint1", "value": 95}'
                    """.formatted(page.url(), mqtt, mqtt);
            Screen screen = new Screen(out());
            while (true) {
                List<ProcessImage> images = gateway.controllers().stream()
                        .map(ControllerStatus::image)
                        .filter(Objects::nonNull)
                        .toList();
                screen.show(help, ImageTable.of(images));
                stop().pause(Duration.ofSeconds(1));
            }
        }
    }

    private static Resource resource(String name) throws IOException {
        return ResourceHelper.fromString(name, TextFiles.resource("/demo/" + name));
    }
}
