// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.files;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.service.support.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The options that Camel's metadata lists, for our component and for others. */
public final class Catalog {
    private static final JsonNode OURS = read("/META-INF/io/github/singledp/camel/singledp.json");

    /** The options that take names separated by commas. */
    public static final Set<String> LISTS = Set.of("allow", "parameters", "zoneNames", "slot");

    private Catalog() {}

    /** By name, with {@code address}. */
    public static Map<String, JsonNode> endpointOptions() {
        Map<String, JsonNode> options = new LinkedHashMap<>();
        OURS.path("properties").properties().forEach(option -> options.put(option.getKey(), option.getValue()));
        return options;
    }

    /** The whole names of the properties that camel-main and the components of the gateway take. */
    static List<String> camelProperties() {
        List<String> names = new ArrayList<>();
        OURS.path("componentProperties")
                .fieldNames()
                .forEachRemaining(name -> names.add(PropertyNames.COMPONENT + name));
        read("/META-INF/org/apache/camel/component/paho/paho.json")
                .path("componentProperties")
                .fieldNames()
                .forEachRemaining(name -> names.add(PropertyNames.PAHO + name));
        read("/META-INF/camel-main-configuration-metadata.json")
                .path("properties")
                .forEach(each -> names.add(each.path("name").asText()));
        return names;
    }

    private static JsonNode read(String resource) {
        try {
            return new ObjectMapper().readTree(TextFiles.resource(resource));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
