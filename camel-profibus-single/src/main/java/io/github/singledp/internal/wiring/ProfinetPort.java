// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.wiring;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parts of {@code profinet://eth0/NAME}. PROFINET's station names have no capital letters. */
public record ProfinetPort(String interfaceName, String stationName) {
    static final String SCHEME = "profinet://";

    private static final Pattern FORM = Pattern.compile(SCHEME + "([^/\\s]+)/([^/\\s]+)");

    public static ProfinetPort parse(String port) {
        Matcher parts = FORM.matcher(port);
        if (!parts.matches()) {
            throw new IllegalArgumentException("port=" + port
                    + " must name a network interface and the gateway's station name, as in profinet://eth0/sbc-t-1");
        }
        return new ProfinetPort(parts.group(1), parts.group(2).toLowerCase(Locale.ROOT));
    }
}
