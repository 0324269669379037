// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An immutable run of bytes. Its text form is lower-case hex with spaces: {@code 22 1f 10}. */
public final class Bytes {
    public static final Bytes EMPTY = new Bytes(new byte[0]);
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    private final byte[] bytes;

    private Bytes(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Takes the low eight bits of each value. */
    public static Bytes of(int... values) {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < values.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return new Bytes(bytes);
    }

    public static Bytes copyOf(byte[] bytes) {
        return new Bytes(bytes.clone());
    }

    public static Bytes copyOf(byte[] bytes, int from, int to) {
        Objects.checkFromToIndex(from, to, bytes.length);
        return new Bytes(Arrays.copyOfRange(bytes, from, to));
    }

    /** Reads pairs of hex digits, with or without white space between them. */
    public static Bytes hex(String text) {
        return new Bytes(HexFormat.of().parseHex(text.replaceAll("\\s", "")));
    }

    public int length() {
        return bytes.length;
    }

    public boolean isEmpty() {
        return bytes.length == 0;
    }

    public boolean isAllZero() {
        return Arrays.equals(bytes, new byte[bytes.length]);
    }

    public int unsigned(int index) {
        return bytes[index] & 0xFF;
    }

    public int signed(int index) {
        return bytes[index];
    }

    /** Two bytes, high byte first. */
    public int unsigned16(int index) {
        return unsigned(index) << 8 | unsigned(index + 1);
    }

    /** Two bytes in two's complement, high byte first. */
    public int signed16(int index) {
        return (short) unsigned16(index);
    }

    public Bytes slice(int from, int to) {
        return copyOf(bytes, from, to);
    }

    public Bytes concat(Bytes tail) {
        byte[] joined = Arrays.copyOf(bytes, bytes.length + tail.bytes.length);
        tail.copyTo(joined, bytes.length);
        return new Bytes(joined);
    }

    public void copyTo(byte[] target, int offset) {
        System.arraycopy(bytes, 0, target, offset, bytes.length);
    }

    public byte[] toArray() {
        return bytes.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes that && Arrays.equals(bytes, that.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return HEX.formatHex(bytes);
    }
}
