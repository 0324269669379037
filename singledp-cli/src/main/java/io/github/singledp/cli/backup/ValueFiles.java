// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.backup;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.tools.ParameterCatalog;
import io.github.singledp.service.support.Failure;
import io.github.singledp.service.support.UserInput;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** What backups and recipes have in common: JSON that people edit, with values by zone. */
public final class ValueFiles {
    private static final int VERSION = 1;
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,5}(\\.\\d{1,10})?");
    private static final ObjectMapper JSON = JsonMapper.builder(UserInput.boundedJson())
            // Both are what editing by hand leaves behind.
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private ValueFiles() {}

    /** The kind is {@code backup} or {@code recipe}. */
    public static ObjectNode begin(String kind) {
        return JSON.createObjectNode().put("format", "singledp-" + kind).put("version", VERSION);
    }

    public static void putZones(ObjectNode controller, Map<ZoneParameter, BigDecimal> values) {
        ArrayNode zones = controller.putArray("zones");
        Map<Integer, ObjectNode> byZone = new HashMap<>();
        values.forEach((target, value) -> byZone.computeIfAbsent(
                        target.zone(),
                        zone -> zones.addObject().put("zone", zone).putObject("parameters"))
                .put(target.parameter().name(), value));
    }

    public static String text(ObjectNode root) throws JsonProcessingException {
        return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n";
    }

    /** Throws unless it is a file of this kind, with something in this list. */
    public static JsonNode parse(String text, String kind, String list) {
        JsonNode root;
        try {
            root = JSON.readTree(text);
        } catch (StreamConstraintsException e) {
            throw new Failure("nested more deeply or larger than any " + kind + "; check that it is the right file", e);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();

            throw new Failure(
                    "not valid JSON" + (at == null ? "" : " in line " + at.getLineNr()) + " (" + UserInput.problemIn(e)
                            + "); mend it there",
                    e);
        }
        if (!root.path("format").asText().equals("singledp-" + kind)
                || !root.path(list).isArray()
                || root.path(list).isEmpty()) {
            throw new Failure("not a file that 'singledp " + kind + "' wrote");
        }
        if (!root.path("version").asText().equals(Integer.toString(VERSION))) {
            throw new Failure("format version "
                    + UserInput.quote(root.path("version").asText()) + " is unknown; use a newer singledp");
        }

        return root;
    }

    public static Map<ZoneParameter, BigDecimal> zonesIn(JsonNode controller, ParameterCatalog model) {
        Map<ZoneParameter, BigDecimal> values = new LinkedHashMap<>();
        for (JsonNode entry : controller.path("zones")) {
            String number = entry.path("zone").asText();
            int zone = number.matches("\\d{1,2}") ? Integer.parseInt(number) : 0;
            if (zone < 1
                    || zone > model.mostZones()
                    || !entry.path("parameters").isObject()) {
                throw new Failure("each entry of \"zones\" needs \"parameters\" and a \"zone\" that the " + model.name()
                        + " has");
            }
            for (Map.Entry<String, JsonNode> field : entry.path("parameters").properties()) {
                ZoneParameter target = new ZoneParameter(zone, model.get(field.getKey()));
                if (values.put(target, number(target, field.getValue())) != null) {
                    throw new Failure(Backup.label(target) + " is there twice; remove one");
                }
            }
        }

        return values;
    }

    public static BigDecimal number(ZoneParameter target, JsonNode value) {
        String text = value.asText().strip();
        if (!NUMBER.matcher(text).matches()) {
            throw new Failure(Backup.label(target) + " must be a number such as 80.5, not " + UserInput.quote(value));
        }
        return new BigDecimal(text);
    }
}
