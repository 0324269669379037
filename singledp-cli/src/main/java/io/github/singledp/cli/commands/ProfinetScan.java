// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import static io.github.singledp.cli.session.ProfinetPorts.SCHEME;

import io.github.singledp.cli.terminal.Table;
import io.github.singledp.dp.Ticker;
import io.github.singledp.profinet.Discovery;
import io.github.singledp.service.support.Failure;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The devices that {@code scan} finds on a network interface. */
record ProfinetScan(String interfaceName, List<Discovery.Device> devices) {
    static final String NONE_FOUND =
            "No device answered. Check power and cable, and that no router lies between this interface and the devices.";

    /** A station name after the interface is allowed, so that an endpoint's port can be pasted. */
    private static final Pattern PORT = Pattern.compile(SCHEME + "([^/\\s]+)(/.*)?");
    /** Others could not stand in a URI as they are. */
    private static final Pattern PLAIN_NAME = Pattern.compile("[\\w.-]+");

    static ProfinetScan of(String port) throws IOException {
        Matcher parts = PORT.matcher(port);
        if (!parts.matches()) {
            throw new Failure("--port " + port + " must name a network interface, as in profinet://eth0");
        }
        return new ProfinetScan(parts.group(1), Discovery.scan(parts.group(1), Ticker.system()));
    }

    /** One for each device that has a name. The addresses only label them. */
    List<String> uris() {
        List<String> uris = new ArrayList<>();
        for (Discovery.Device device : devices) {
            if (PLAIN_NAME.matcher(device.name()).matches()) {
                uris.add("singledp:" + (uris.size() + 1) + "?port=" + SCHEME + interfaceName + "/" + device.name()
                        + "&model=sbc-t&gsdml=FILE.xml" + (device.ip() == null ? "&ip=FREE_ADDRESS" : ""));
            }
        }
        return uris;
    }

    void print(PrintWriter out) {
        if (devices.isEmpty()) {
            return;
        }
        Table table = new Table("NAME", "MAC", "IP", "VENDOR", "DEVICE", "TYPE");
        devices.forEach(device -> table.add(
                device.name().isEmpty() ? null : device.name(),
                device.mac(),
                device.ip(),
                "0x%04X".formatted(device.vendorId()),
                "0x%04X".formatted(device.deviceId()),
                device.type()));
        out.println(table);
        if (!uris().isEmpty()) {
            out.println();
            out.println("Paste your gateway's URI, and fill in what is written in capitals:");
            uris().forEach(uri -> out.println("  " + uri));
        }
        if (devices.stream().anyMatch(device -> device.name().isEmpty())) {
            out.println();
            out.println("A device without a name needs one first. Give it one with the vendor's tool.");
        }
    }
}
