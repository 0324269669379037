// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.gsdml;

import io.github.singledp.dp.Bytes;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Builds a parameter record: zeros, then its constants, then the default value of each field. */
final class RecordDefaults {
    private static final int LONGEST_NUMBER = 40;
    private static final Pattern OCTET = Pattern.compile("0[xX]\\p{XDigit}{1,2}");

    private final byte[] data;

    private RecordDefaults(int length) {
        this.data = new byte[length];
    }

    static Bytes of(XmlElement item, int length) {
        RecordDefaults defaults = new RecordDefaults(length);
        item.all("Const").forEach(constant -> defaults.put(constant, octets(constant, "Data")));
        item.all("Ref").forEach(defaults::putField);
        return Bytes.copyOf(defaults.data);
    }

    private void putField(XmlElement field) {
        String type = field.text("DataType");
        String value = field.text("DefaultValue");
        try {
            switch (type) {
                case "Bit" -> putBits(field, 1);
                case "BitArea" -> putBits(field, field.unsigned16("BitLength", 1));
                case "Boolean" -> put(field, new byte[] {(byte) (value.equals("true") || value.equals("1") ? 1 : 0)});
                case "Float32" ->
                    put(
                            field,
                            ByteBuffer.allocate(4)
                                    .putFloat(Float.parseFloat(value))
                                    .array());
                case "Float64" ->
                    put(
                            field,
                            ByteBuffer.allocate(8)
                                    .putDouble(Double.parseDouble(value))
                                    .array());
                case "OctetString" -> put(field, octets(field, "DefaultValue"));
                case "VisibleString" -> put(field, value.getBytes(StandardCharsets.ISO_8859_1));
                default -> put(field, integer(field, type.startsWith("Integer")));
            }
        } catch (NumberFormatException e) {
            throw field.bad("DefaultValue", "a value that fits its DataType");
        }
    }

    private static byte[] integer(XmlElement field, boolean signed) {
        String text = field.text("DefaultValue").strip();
        int length = DataTypes.length(field);
        if (text.length() > LONGEST_NUMBER || length > Long.BYTES) {
            throw new NumberFormatException();
        }
        BigInteger value = text.startsWith("0x") ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
        if (signed ? value.bitLength() >= 8 * length : value.signum() < 0 || value.bitLength() > 8 * length) {
            throw new NumberFormatException();
        }
        return Arrays.copyOfRange(
                ByteBuffer.allocate(Long.BYTES).putLong(value.longValue()).array(), Long.BYTES - length, Long.BYTES);
    }

    /** An area that reaches past bit 7 lies in a big-endian word. */
    private void putBits(XmlElement field, int bits) {
        int shift = field.unsigned16("BitOffset", 0);
        if (shift + bits > Short.SIZE) {
            throw field.error("has bits beyond a word");
        }
        int length = shift + bits > Byte.SIZE ? 2 : 1;
        int offset = offset(field, length);
        int mask = ((1 << bits) - 1) << shift;
        int value = (int) field.number("DefaultValue", mask >> shift) << shift;
        for (int at = offset + length - 1; at >= offset; at--, mask >>= 8, value >>= 8) {
            data[at] = (byte) ((data[at] & ~mask) | value);
        }
    }

    private static byte[] octets(XmlElement item, String attribute) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        for (String octet : item.text(attribute).split(",", 0x10000)) {
            if (!OCTET.matcher(octet.strip()).matches()) {
                throw item.bad(attribute, "bytes such as '0x01,0x5A'");
            }
            octets.write(Integer.decode(octet.strip()));
        }
        return octets.toByteArray();
    }

    private void put(XmlElement item, byte[] value) {
        System.arraycopy(value, 0, data, offset(item, value.length), value.length);
    }

    private int offset(XmlElement item, int length) {
        int offset = item.unsigned16("ByteOffset", 0);
        if (offset + length > data.length) {
            throw item.error(
                    "at ByteOffset %d does not fit into its record of %d bytes".formatted(offset, data.length));
        }
        return offset;
    }
}
