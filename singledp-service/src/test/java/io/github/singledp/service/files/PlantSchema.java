// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.github.singledp.gateway.internal.settings.Setting;
import io.github.singledp.gateway.internal.settings.Template;
import io.github.singledp.gateway.internal.settings.Type;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Makes the JSON Schema of plant files from the table of settings and the component's metadata. */
final class PlantSchema {
    private static final Map<String, Object> PLACEHOLDER = Map.of("type", "string", "pattern", "\\{\\{.+}}");

    /** An editor takes 7 for a number and true for a boolean, where singledp takes any scalar as text. */
    private static final Map<String, Object> TEXT = Map.of("type", List.of("string", "number", "boolean"));

    private static final Map<String, Object> LIST =
            Map.of("type", List.of("array", "string", "number", "boolean"), "items", TEXT);

    private PlantSchema() {}

    static String text() throws IOException {
        Map<String, Object> options = new LinkedHashMap<>();
        Catalog.endpointOptions().forEach((name, option) -> options.put(name, option(name, option)));
        Map<String, Object> controller = new LinkedHashMap<>();
        options.keySet()
                .forEach(name -> controller.put(name, Map.of("$ref", "#/properties/defaults/properties/" + name)));
        controller.put("to", Map.of("$ref", "#/properties/to"));
        controller.put("commandsFrom", Map.of("$ref", "#/properties/commandsFrom"));
        controller.put("device", described(TEXT, "The name in Sparkplug and OPC UA, in place of the address."));

        Map<String, Object> keys = new LinkedHashMap<>();
        keys.put("defaults", described(fields(options), "Options for all controllers."));
        keys.put("controllers", Map.of("type", "array", "items", fields(controller)));
        keys.put("to", described(destinations(Stream.of(Template.values())), "Where the values go."));
        keys.put(
                "commandsFrom",
                described(
                        destinations(Stream.of(Template.values()).filter(Template::takesCommands)),
                        "The destinations that may change a controller."));
        PlantReader.SECTIONS.forEach(section -> keys.put(section, section(section + ".")));
        keys.put("camel", described(Map.of("type", "object"), "Camel's own properties."));
        Map<String, Object> user = fields(Map.of(
                "token", described(TEXT, "At least 16 characters."),
                "allow", described(LIST, "What this user may write, or all. Without it, the user only reads.")));
        keys.put("users", Map.of("type", "object", "additionalProperties", with(user, "required", List.of("token"))));
        Map<String, Object> schema = with(
                with(fields(keys), "required", List.of("controllers")),
                "$schema",
                "http://json-schema.org/draft-07/schema#");
        return new ObjectMapper()
                        .enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                        .writerWithDefaultPrettyPrinter()
                        .writeValueAsString(with(schema, "title", "singledp plant file"))
                + "\n";
    }

    private static Map<String, Object> option(String name, JsonNode option) {
        List<String> words = name.equals("model")
                ? Models.all().stream().map(Model::name).sorted().toList()
                : option.path("enum").valueStream().map(JsonNode::asText).toList();
        String type = option.get("type").asText();
        Map<String, Object> schema = Catalog.LISTS.contains(name)
                ? LIST
                : !words.isEmpty()
                        ? orPlaceholder(Map.of("enum", words))
                        : !name.equals("baudRate") && type.matches("integer|number|boolean")
                                ? orPlaceholder(Map.of("type", type))
                                : TEXT;
        return described(schema, option.get("description").asText());
    }

    private static Map<String, Object> section(String prefix) {
        Map<String, Object> settings = new LinkedHashMap<>();
        Setting.all().stream()
                .filter(setting -> setting.name().startsWith(prefix))
                .forEach(setting -> settings.put(
                        setting.name().substring(prefix.length()),
                        described(
                                typeOf(setting),
                                setting.description()
                                        + (setting.byDefault().isEmpty() ? "" : " Default: " + setting.byDefault()))));
        return fields(settings);
    }

    private static Map<String, Object> typeOf(Setting<?> setting) {
        if (setting.type() instanceof Type.WholeNumber range) {
            return orPlaceholder(Map.of("type", "integer", "minimum", range.least(), "maximum", range.most()));
        }
        if (setting.type() instanceof Type.OneOf choice) {
            return orPlaceholder(Map.of("enum", choice.words()));
        }
        return setting.type() instanceof Type.Flag
                ? orPlaceholder(Map.of("type", "boolean"))
                : setting.equals(Setting.HTTP_ALLOW_HOST) ? LIST : TEXT;
    }

    private static Map<String, Object> destinations(Stream<Template> templates) {
        Map<String, Object> one =
                Map.of("enum", templates.map(Template::toString).toList());
        return Map.of("anyOf", List.of(Map.of("type", "array", "items", one), one));
    }

    private static Map<String, Object> orPlaceholder(Map<String, Object> schema) {
        return Map.of("anyOf", List.of(schema, PLACEHOLDER));
    }

    private static Map<String, Object> fields(Map<String, Object> properties) {
        return Map.of("type", "object", "properties", properties, "additionalProperties", false);
    }

    private static Map<String, Object> described(Map<String, Object> schema, String description) {
        return with(schema, "description", description);
    }

    private static Map<String, Object> with(Map<String, Object> schema, String key, Object value) {
        Map<String, Object> more = new HashMap<>(schema);
        more.put(key, value);
        return more;
    }
}
