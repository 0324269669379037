// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.journal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.github.singledp.ControllerEvent;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * An event as the journal has it. In JSON it is the event with two more fields.
 *
 * @param count above 1 if it is the last of several like it, and stands for them all; its seconds are then their sum
 */
public record JournalEntry(String port, ControllerEvent event, int count) {
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    public String toJson() {
        ObjectNode fields = JSON.<ObjectNode>valueToTree(event).put("port", port);
        return (count > 1 ? fields.put("count", count) : fields).toString();
    }

    public static JournalEntry of(JsonNode fields) {
        return new JournalEntry(
                fields.path("port").asText(),
                JSON.convertValue(fields, ControllerEvent.class),
                fields.path("count").asInt(1));
    }

    static JournalEntry parse(String json) throws JsonProcessingException {
        return of(JSON.readTree(json));
    }

    JournalEntry followedBy(JournalEntry next) {
        ControllerEvent last = next.event;
        BigDecimal seconds = Stream.of(event.seconds(), last.seconds())
                .filter(Objects::nonNull)
                .reduce(BigDecimal::add)
                .orElse(null);
        return new JournalEntry(
                port,
                new ControllerEvent(
                        last.time(),
                        last.address(),
                        last.model(),
                        last.name(),
                        last.event(),
                        last.zone(),
                        last.reason(),
                        last.alarm(),
                        last.found(),
                        seconds,
                        last.field(),
                        last.from(),
                        last.to(),
                        last.action(),
                        last.by(),
                        last.message()),
                count + next.count);
    }
}
