// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.CommandResults;
import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.apache.camel.Converter;

/** Images, results and commands as JSON or maps, and images back from JSON. */
@Converter(generateLoader = true)
public final class SingleDpConverter {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    private static final TypeReference<Map<String, Object>> MAP = new TypeReference<>() {};

    private SingleDpConverter() {}

    @Converter
    public static String toJson(ProcessImage image) throws IOException {
        return JSON.writeValueAsString(image);
    }

    @Converter
    public static String toJson(CommandResult result) throws IOException {
        return JSON.writeValueAsString(result);
    }

    @Converter
    public static String toJson(CommandResults results) throws IOException {
        return JSON.writeValueAsString(results);
    }

    @Converter
    public static String toJson(Command command) throws IOException {
        return JSON.writeValueAsString(command);
    }

    @Converter
    public static byte[] toBytes(ProcessImage image) throws IOException {
        return JSON.writeValueAsBytes(image);
    }

    @Converter
    public static byte[] toBytes(CommandResult result) throws IOException {
        return JSON.writeValueAsBytes(result);
    }

    @Converter
    public static byte[] toBytes(CommandResults results) throws IOException {
        return JSON.writeValueAsBytes(results);
    }

    @Converter
    public static InputStream toStream(ProcessImage image) throws IOException {
        return new ByteArrayInputStream(toBytes(image));
    }

    @Converter
    public static InputStream toStream(CommandResult result) throws IOException {
        return new ByteArrayInputStream(toBytes(result));
    }

    @Converter
    public static InputStream toStream(CommandResults results) throws IOException {
        return new ByteArrayInputStream(toBytes(results));
    }

    @Converter
    public static Map<String, Object> toMap(ProcessImage image) {
        return JSON.convertValue(image, MAP);
    }

    @Converter
    public static Map<String, Object> toMap(CommandResult result) {
        return JSON.convertValue(result, MAP);
    }

    @Converter
    public static ProcessImage toImage(String json) throws IOException {
        return JSON.readValue(json, ProcessImage.class);
    }

    @Converter
    public static ProcessImage toImage(byte[] json) throws IOException {
        return JSON.readValue(json, ProcessImage.class);
    }

    @Converter
    public static String toJson(ControllerEvent event) throws IOException {
        return JSON.writeValueAsString(event);
    }

    @Converter
    public static byte[] toBytes(ControllerEvent event) throws IOException {
        return JSON.writeValueAsBytes(event);
    }

    @Converter
    public static InputStream toStream(ControllerEvent event) throws IOException {
        return new ByteArrayInputStream(toBytes(event));
    }

    @Converter
    public static Map<String, Object> toMap(ControllerEvent event) {
        return JSON.convertValue(event, MAP);
    }

    @Converter
    public static ControllerEvent toEvent(String json) throws IOException {
        return JSON.readValue(json, ControllerEvent.class);
    }
}
