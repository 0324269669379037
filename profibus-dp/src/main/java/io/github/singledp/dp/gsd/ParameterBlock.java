// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.gsd;

import io.github.singledp.dp.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Collects the default user parameters of the device or of one module. */
final class ParameterBlock {
    /** What Set_Prm has room for. */
    static final int MOST_BYTES = 237;

    private final List<Statement> constants = new ArrayList<>();
    private final List<Statement> references = new ArrayList<>();

    void addBase(Statement statement) {
        constants.add(0, statement);
    }

    void addConstant(Statement statement) {
        constants.add(statement);
    }

    void addReference(Statement statement) {
        references.add(statement);
    }

    boolean isEmpty() {
        return constants.isEmpty() && references.isEmpty();
    }

    /** References lie on top of constants, whatever their order in the file. */
    Bytes build(Map<Integer, ParameterField> fields, int leastLength) {
        byte[] block = new byte[MOST_BYTES];
        int length = leastLength;
        for (Statement constant : constants) {
            Bytes bytes = constant.bytes(constant.value());
            int offset = offset(constant, bytes.length());
            bytes.copyTo(block, offset);
            length = Math.max(length, offset + bytes.length());
        }
        for (Statement reference : references) {
            ParameterField field = fields.get(reference.number(0xFFFF));
            if (field == null) {
                throw reference.error("no ExtUserPrmData with a data type has the number " + reference.value());
            }
            int offset = offset(reference, field.bytes());
            field.writeTo(block, offset);
            length = Math.max(length, offset + field.bytes());
        }
        return Bytes.copyOf(block, 0, length);
    }

    private static int offset(Statement statement, int length) {
        int offset = statement.argument().isEmpty() ? 0 : (int) statement.number(statement.argument(), 0, MOST_BYTES);
        if (offset + length > MOST_BYTES) {
            throw statement.error("the user parameters run past " + MOST_BYTES + " bytes");
        }
        return offset;
    }
}
