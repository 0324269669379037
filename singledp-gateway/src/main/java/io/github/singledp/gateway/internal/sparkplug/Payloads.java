// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.sparkplug;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sparkplug's payload, by the field numbers of its schema. Tahu's jar has classes for it, but also a logback.xml that
 * would take over the log of the application around us.
 */
final class Payloads {
    static final int MOST_COMMAND_BYTES = 64 << 10;

    private static final int TIME = 1;
    private static final int METRIC = 2;
    private static final int SEQUENCE = 3;

    private static final int NAME = 1;
    private static final int METRIC_TIME = 3;
    private static final int DATATYPE = 4;
    private static final int IS_HISTORICAL = 5;
    private static final int IS_NULL = 7;
    private static final int INT_VALUE = 10;
    private static final int LONG_VALUE = 11;
    private static final int FLOAT_VALUE = 12;
    private static final int DOUBLE_VALUE = 13;
    private static final int BOOLEAN_VALUE = 14;
    private static final int STRING_VALUE = 15;

    /** What a command asks of one metric. The value is null if it has none that we know. */
    record Write(String name, @Nullable Object value) {}

    private interface Fields {
        void write(CodedOutputStream out) throws IOException;
    }

    private Payloads() {}

    /** {@code sequence} is null in a node's death. {@code measuredAt} is the time of the metrics. */
    static byte[] encode(
            @Nullable Integer sequence,
            Instant sentAt,
            Collection<Metric> metrics,
            Instant measuredAt,
            boolean historical) {
        return message(out -> {
            out.writeUInt64(TIME, sentAt.toEpochMilli());
            for (Metric metric : metrics) {
                out.writeByteArray(METRIC, message(fields -> write(fields, metric, measuredAt, historical)));
            }
            if (sequence != null) {
                out.writeUInt64(SEQUENCE, sequence);
            }
        });
    }

    /** Data has the datatype too, as some hosts read a value without it as null. */
    private static void write(CodedOutputStream out, Metric metric, Instant time, boolean historical)
            throws IOException {
        out.writeString(NAME, metric.name());
        out.writeUInt64(METRIC_TIME, time.toEpochMilli());
        out.writeUInt32(DATATYPE, metric.type().code);
        if (historical) {
            out.writeBool(IS_HISTORICAL, true);
        }
        Object value = metric.value();
        if (value == null) {
            out.writeBool(IS_NULL, true);
            return;
        }
        switch (metric.type()) {
            case INT64 -> out.writeUInt64(LONG_VALUE, (Long) value);
            case DOUBLE -> out.writeDouble(DOUBLE_VALUE, (Double) value);
            case BOOLEAN -> out.writeBool(BOOLEAN_VALUE, (Boolean) value);
            case STRING -> out.writeString(STRING_VALUE, (String) value);
        }
    }

    private static byte[] message(Fields fields) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            CodedOutputStream out = CodedOutputStream.newInstance(bytes, 256);
            fields.write(out);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static List<Write> decodeCommand(byte[] payload) throws IOException {
        if (payload.length > MOST_COMMAND_BYTES) {
            throw new IOException("it is larger than 64 KiB");
        }
        CodedInputStream in = CodedInputStream.newInstance(payload);
        List<Write> writes = new ArrayList<>();
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            if (tag == ((METRIC << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED)) {
                writes.add(decodeWrite(CodedInputStream.newInstance(in.readByteArray())));
            } else {
                in.skipField(tag);
            }
        }
        return writes;
    }

    /** A command may lack the datatype, so the field that is set tells the kind of value. */
    private static Write decodeWrite(CodedInputStream in) throws IOException {
        String name = "";
        Object value = null;
        boolean isVoid = false;
        for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
            switch (tag) {
                case (NAME << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED -> name = in.readString();
                case IS_HISTORICAL << 3, IS_NULL << 3 -> isVoid |= in.readBool();
                case INT_VALUE << 3 -> value = in.readUInt32();
                case LONG_VALUE << 3 -> value = in.readUInt64();
                case (FLOAT_VALUE << 3) | WireFormat.WIRETYPE_FIXED32 -> value = in.readFloat();
                case (DOUBLE_VALUE << 3) | WireFormat.WIRETYPE_FIXED64 -> value = in.readDouble();
                case BOOLEAN_VALUE << 3 -> value = in.readBool();
                case (STRING_VALUE << 3) | WireFormat.WIRETYPE_LENGTH_DELIMITED -> value = in.readString();
                default -> in.skipField(tag);
            }
        }
        return new Write(name, isVoid ? null : value);
    }
}
