// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.github.singledp.Command;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns every kind of body into plain maps, lists and scalars. */
public final class Bodies {
    public static final int MOST_BYTES = 1 << 20;

    private static final ObjectReader JSON = JsonMapper.builder(boundedJson())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build()
            .readerFor(Object.class);

    private Bodies() {}

    /** A megabyte of brackets would take fifty as a tree. The largest batch has under 30,000 tokens. */
    public static JsonFactory boundedJson() {
        return JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(16)
                        .maxTokenCount(100_000)
                        .build())
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .build();
    }

    /** Whether {@link #plain} takes the body as it is. Others must be converted to a stream first. */
    public static boolean isKnown(@Nullable Object body) {
        return body == null
                || body instanceof CharSequence
                || body instanceof byte[]
                || body instanceof InputStream
                || body instanceof Map
                || body instanceof Collection
                || body instanceof Object[]
                || body instanceof Command
                || body instanceof JsonNode
                || body instanceof Number
                || body instanceof Boolean;
    }

    /** Throws a {@link Refusal} for what is too large or no JSON. */
    public static @Nullable Object plain(@Nullable Object body) {
        try {
            if (body instanceof InputStream in) {
                return parse(in.readNBytes(MOST_BYTES + 1));
            }
            if (body instanceof CharSequence || body instanceof JsonNode) {
                String text = body.toString();
                return parse(text.substring(0, Math.min(text.length(), MOST_BYTES + 1))
                        .getBytes(StandardCharsets.UTF_8));
            }
            return body instanceof byte[] bytes
                    ? parse(bytes)
                    : body instanceof Object[] array ? Arrays.asList(array) : body;
        } catch (StreamConstraintsException e) {
            throw Refusal.invalid(
                    "the body is nested too deeply, or holds too much; send at most 2,048 commands at once");
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String where = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();

            throw Refusal.invalid("the body is not valid JSON" + where + ": " + Refusal.quote(problemIn(e)));
        } catch (IOException | NumberFormatException e) {
            throw Refusal.invalid("the body cannot be read as JSON: " + Refusal.quote(e.getMessage()));
        }
    }

    /** What Jackson found wrong, without its advice to programmers. */
    public static String problemIn(JsonProcessingException failure) {
        return String.valueOf(failure.getOriginalMessage())
                .split("[:(\\n]", 2)[0]
                .strip();
    }

    /** Jackson detects UTF-8, UTF-16 and their byte-command marks. */
    private static @Nullable Object parse(byte[] json) throws IOException {
        if (json.length > MOST_BYTES) {
            throw Refusal.invalid("the body is larger than 1 MiB; split the batch");
        }
        return JSON.readValue(json);
    }
}
