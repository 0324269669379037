// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.runner;

import io.github.singledp.ControllerStatus;
import io.github.singledp.ProcessImage;
import io.github.singledp.cli.terminal.ImageTable;
import io.github.singledp.cli.terminal.Screen;
import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.service.PageSettings;
import io.github.singledp.service.Service;
import io.github.singledp.service.files.Configuration;
import io.github.singledp.service.files.SourceFile;
import io.github.singledp.service.support.TextFiles;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(description = "Runs simulated controllers, an MQTT broker, a plant file and the live page, all on loopback.")
public final class DemoCommand extends Subcommand {
    private static final int USUAL_MQTT_PORT = 1883;
    private static final int USUAL_HTTP_PORT = 8080;

    @Option(names = "--mqtt-port", paramLabel = "N", description = "Default: 1883, or any free port if that is taken.")
    private @Nullable Integer mqttPort;

    @Option(names = "--http-port", paramLabel = "N", description = "Default: 8080, or any free port if that is taken.")
    private @Nullable Integer httpPort;

    @Option(names = "--opcua-port", paramLabel = "N", description = "Also serves OPC UA.")
    private @Nullable Integer opcuaPort;

    @Mixin
    private PageOptions pageOptions = new PageOptions();

    @Override
    protected void run() throws Exception {
        int mqtt = mqttPort != null && mqttPort != 0
                ? mqttPort
                : LoopbackPorts.freePreferring(mqttPort == null ? USUAL_MQTT_PORT : 0);
        String token = UUID.randomUUID().toString();
        // The demo leaves no files behind.
        SourceFile settings = new SourceFile(
                "demo.properties",
                "plant.store=\ncamel.component.paho.brokerUrl=tcp://127.0.0.1:" + mqtt + "\ndemo.token=" + token
                        + (opcuaPort == null ? "" : "\nopcua.port=" + opcuaPort));
        SourceFile plant = new SourceFile(
                "plant.yaml",
                TextFiles.resource("/demo/plant.yaml")
                        .replace("[mqtt]", opcuaPort == null ? "[mqtt]" : "[mqtt, opcua]"));
        PageSettings page = pageOptions.on(httpPort != null ? httpPort : LoopbackPorts.freePreferring(USUAL_HTTP_PORT));
        try (EmbeddedBroker ignored = EmbeddedBroker.start(mqtt);
                Service service =
                        Service.start(faults -> Configuration.of(List.of(plant), settings, faults), page, stop())) {
            String help = """
                    Simulated controllers, bridged to MQTT. Ctrl-C stops.

                      Live page   %s
                      Watch       mosquitto_sub -h 127.0.0.1 -p %d -t 'singledp/demo/#' -v
                      Command     mosquitto_pub -h 127.0.0.1 -p %d -t singledp/demo/5/command -m '{"write": "setpoint1", "value": 95}'
                      Over HTTP   curl -H 'Authorization: Bearer %s' -d '{"write": "setpoint1", "value": 70}' %1$sapi/controllers/5/commands
                    """.formatted(service.pageUrl().orElseThrow(), mqtt, mqtt, token)
                    + (opcuaPort == null
                            ? ""
                            : "  OPC UA      opc.tcp://127.0.0.1:" + opcuaPort
                                    + ", to write as the user demo with that token\n");
            Screen screen = new Screen(out());
            while (true) {
                List<ProcessImage> images = service.controllers().stream()
                        .map(ControllerStatus::image)
                        .filter(Objects::nonNull)
                        .toList();
                screen.show(help, ImageTable.of(images));
                stop().pause(Duration.ofSeconds(1));
            }
        }
    }
}
