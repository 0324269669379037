// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.internal;

import io.github.singledp.dp.Bytes;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Text as vendors ship it and editors save it. */
public final class TextDecoding {
    private TextDecoding() {}

    /** Decodes UTF-16, UTF-8 or else Windows-1252, and drops a byte-order mark. */
    public static String decode(byte[] content) {
        int head = content.length < 2 ? -1 : Bytes.copyOf(content, 0, 2).unsigned16(0);
        if (head == 0xFFFE || head == 0xFEFF || (head > 0 && head <= 0xFF)) {
            return new String(content, StandardCharsets.UTF_16);
        }
        if (head > 0 && (head & 0xFF) == 0) {
            return new String(content, StandardCharsets.UTF_16LE);
        }
        try {
            String text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(content))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            return new String(content, Charset.forName("windows-1252"));
        }
    }
}
