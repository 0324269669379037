// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet.internal.net;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An IPv4 address. */
public record Ipv4(int bits) {
    /** What a device reports while it has no address. */
    public static final Ipv4 NONE = new Ipv4(0);

    private static final String PART = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern DOTTED = Pattern.compile(PART + "\\." + PART + "\\." + PART + "\\." + PART);

    /** Reads four dotted numbers, and never asks a name server. */
    public static Optional<Ipv4> parse(String text) {
        Matcher parts = DOTTED.matcher(text);
        if (!parts.matches()) {
            return Optional.empty();
        }
        int bits = 0;
        for (int part = 1; part <= 4; part++) {
            bits = bits << 8 | Integer.parseInt(parts.group(part));
        }
        return Optional.of(new Ipv4(bits));
    }

    @Override
    public String toString() {
        return (bits >>> 24) + "." + (bits >> 16 & 0xFF) + "." + (bits >> 8 & 0xFF) + "." + (bits & 0xFF);
    }
}
