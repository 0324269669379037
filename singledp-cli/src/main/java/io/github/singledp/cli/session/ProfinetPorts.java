// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.session;

/** Tells a PROFINET port from those of PROFIBUS. */
public final class ProfinetPorts {
    public static final String SCHEME = "profinet://";

    private ProfinetPorts() {}

    public static boolean includes(String port) {
        return port.startsWith(SCHEME);
    }
}
