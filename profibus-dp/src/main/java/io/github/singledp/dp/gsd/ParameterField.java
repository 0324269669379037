// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The place and default value of one user parameter: some bits of a big-endian number of {@code bytes} bytes. */
record ParameterField(int bytes, long mask, long bits) {
    private static final Map<String, Integer> WHOLE_BYTES =
            Map.of("unsigned8", 1, "unsigned16", 2, "unsigned32", 4, "signed8", 1, "signed16", 2, "signed32", 4);

    /** Reads a line such as {@code BitArea(2-3) 1 0-2}. Null if the statement is no data type. */
    static @Nullable ParameterField of(Statement statement) {
        String preset = statement.value().split("[\\s,]", 2)[0];
        Integer bytes = WHOLE_BYTES.get(statement.keyword());
        if (bytes != null) {
            long mask = (1L << (8 * bytes)) - 1;
            return new ParameterField(bytes, mask, statement.number(preset, -(mask + 1) / 2, mask) & mask);
        }
        if (!statement.keyword().equals("bit") && !statement.keyword().equals("bitarea")) {
            return null;
        }
        String[] range = statement.argument().split("-", 2);
        int first = (int) statement.number(range[0], 0, 7);
        int last = (int) statement.number(range[range.length - 1], first, 7);
        long most = (1L << (last - first + 1)) - 1;
        return new ParameterField(1, most << first, statement.number(preset, 0, most) << first);
    }

    void writeTo(byte[] block, int offset) {
        for (int i = 0; i < bytes; i++) {
            int shift = 8 * (bytes - 1 - i);
            block[offset + i] = (byte) ((block[offset + i] & ~(mask >> shift)) | bits >> shift);
        }
    }
}
