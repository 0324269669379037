// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import io.github.singledp.Action;
import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.camel.SingleDpComponent;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.ConsumerTemplate;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.spi.PropertyConfigurerGetter;
import org.junit.jupiter.api.Test;

/** What a route's author writes against. */
class ComponentNamesTest {
    static final List<String> MODELS = List.of("ssc", "sbc", "sbc-t", "r2400", "r2500", "r4000");
    private static final ObjectMapper JSON = new ObjectMapper();

    private static JsonNode catalog(String section) throws IOException {
        try (InputStream in =
                SingleDpComponent.class.getResourceAsStream("/META-INF/io/github/singledp/camel/singledp.json")) {
            return JSON.readTree(in).get(section);
        }
    }

    @Test
    void options() throws IOException {
        Names names = new Names();
        for (Map.Entry<String, JsonNode> option : catalog("properties").properties()) {
            names.add(option.getKey());
            option.getValue().path("enum").forEach(value -> names.add(option.getKey() + " takes " + value.asText()));
            if (option.getValue().has("defaultValue")) {
                names.add(option.getKey() + " defaults to "
                        + option.getValue().get("defaultValue").asText());
            }
        }
        catalog("componentProperties").fieldNames().forEachRemaining(name -> names.add(name + " on the component"));
        names.assertListedIn("options");
    }

    /** The catalog is made from annotations, which could say one thing while the fields hold another. */
    @Test
    void theListedDefaultsAreTheRealOnes() throws Exception {
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.start();
            SingleDpComponent component = camel.getComponent("singledp", SingleDpComponent.class);
            PropertyConfigurerGetter getter = (PropertyConfigurerGetter) component.getComponentPropertyConfigurer();
            int compared = 0;
            for (Map.Entry<String, JsonNode> option :
                    catalog("componentProperties").properties()) {
                Object real = getter.getOptionValue(component, option.getKey(), false);
                JsonNode listed = option.getValue().get("defaultValue");
                if (real != null && listed != null) {
                    assertThat(real)
                            .as(option.getKey())
                            .isEqualTo(camel.getTypeConverter().convertTo(real.getClass(), listed.asText()));
                    compared++;
                }
            }
            assertThat(compared).isGreaterThan(20);
        }
    }

    @Test
    void headers() throws IOException {
        Names names = new Names();
        catalog("headers")
                .properties()
                .forEach(header -> names.add(header.getKey() + " "
                        + header.getValue().get("javaType").asText()));
        names.assertListedIn("headers");
    }

    @Test
    void messages() throws IOException {
        Names names = new Names();
        addProperties(names, "image", JSON.constructType(ProcessImage.class));
        addProperties(names, "event", JSON.constructType(ControllerEvent.class));
        addProperties(names, "result", JSON.constructType(CommandResult.class));
        for (Command command : List.of(
                Command.read("on"),
                Command.action(Action.AUTOTUNE),
                Command.write("xpHeating", 5).inZone(1).persisted().withId("a").expiringAt(Instant.EPOCH))) {
            names.addFields("command", JSON.valueToTree(command));
        }
        names.assertListedIn("messages");
    }

    /** From the types, as no single message has every field or every value. */
    private static void addProperties(Names names, String path, JavaType type) {
        if (type.isCollectionLikeType()) {
            addProperties(names, path + "[]", type.getContentType());
        } else if (type.isEnumType()) {
            for (Object value : type.getRawClass().getEnumConstants()) {
                names.add(path + " " + JSON.valueToTree(value));
            }
        } else if (type.isRecordType()) {
            for (BeanPropertyDefinition property :
                    JSON.getSerializationConfig().introspect(type).findProperties()) {
                addProperties(names, path + "." + property.getName(), property.getPrimaryType());
            }
        } else {
            names.add(path + " " + jsonType(type.getRawClass()));
        }
    }

    private static String jsonType(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "int", "Integer", "long", "Long", "BigDecimal" -> "number";
            case "boolean", "Boolean" -> "boolean";
            case "String", "Instant" -> "string";
            case "Map" -> "object";
            default -> "any";
        };
    }

    @Test
    void alarms() throws Exception {
        Names names = new Names();
        SimulatedBus bus = new SimulatedBus();
        try (CamelContext camel = Launched.tolerateStalls(new DefaultCamelContext());
                ConsumerTemplate consumer = camel.createConsumerTemplate()) {
            camel.getRegistry().bind("sim", bus);
            camel.start();
            for (String model : MODELS) {
                int address = 10 + MODELS.indexOf(model);
                SimulatedController controller = bus.add(address, model, 1);
                controller.setAlarmBits(1, 0xFFFF);
                controller.setSensorBroken(1, true);
                controller.raiseErrors(1);
                String uri =
                        "singledp:" + address + "?port=sim&model=" + model + (model.startsWith("r") ? "&zones=1" : "");
                Launched.eventually()
                        .until(
                                () -> consumer.receiveBody(uri, 1000, ProcessImage.class),
                                image -> image != null && image.quality() == Quality.GOOD)
                        .zone(1)
                        .alarms()
                        .forEach(alarm -> names.add(model + " " + alarm));
            }
        }
        names.assertListedIn("alarms");
    }
}
