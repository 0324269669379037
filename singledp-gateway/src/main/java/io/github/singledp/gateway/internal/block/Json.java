// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.camel.SingleDpConverter;
import io.github.singledp.internal.command.Bodies;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Images and results as {@code marshal().json()} writes them. */
public final class Json {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private static final ObjectMapper BOUNDED = new ObjectMapper(Bodies.boundedJson());

    private Json() {}

    /** Whether it is one object or array, and nothing else. */
    public static boolean isWellFormed(String text) {
        try (JsonParser parser = MAPPER.createParser(text)) {
            JsonToken first = parser.nextToken();
            return first != null
                    && first.isStructStart()
                    && parser.skipChildren().nextToken() == null;
        } catch (IOException malformed) {
            return false;
        }
    }

    /** Null if the text is no whole image. */
    public static @Nullable ProcessImage image(String text) {
        try {
            ProcessImage image = SingleDpConverter.toImage(text);
            return Stream.of(image.time(), image.model(), image.quality()).allMatch(Objects::nonNull) ? image : null;
        } catch (IOException | RuntimeException damaged) {
            return null;
        }
    }

    /** Null if the text is no whole event. */
    public static @Nullable ControllerEvent event(String text) {
        try {
            ControllerEvent event = SingleDpConverter.toEvent(text);
            return Stream.of(event.time(), event.model(), event.event()).allMatch(Objects::nonNull) ? event : null;
        } catch (IOException | RuntimeException damaged) {
            return null;
        }
    }

    /** The text of an object's first field, if that has this name. */
    public static @Nullable String leadingText(String object, String name) {
        try (JsonParser parser = MAPPER.createParser(object)) {
            return parser.nextToken() != null && name.equals(parser.nextFieldName()) ? parser.nextTextValue() : null;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A missing node if it is no JSON, or more than any message of ours or a host. */
    public static JsonNode tree(byte[] json) {
        try {
            return BOUNDED.readTree(json);
        } catch (IOException malformed) {
            return MAPPER.missingNode();
        }
    }

    public static String of(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
