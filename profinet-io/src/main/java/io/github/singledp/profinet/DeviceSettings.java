// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import io.github.singledp.dp.IoLengths;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.net.Ipv4;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which device to connect to, and how. It is checked against the GSDML file when it is made, without any I/O. */
public final class DeviceSettings {
    private static final Pattern NAME = Pattern.compile("[!-~]{1,240}");

    final String stationName;
    final @Nullable Ipv4 ip;
    final int vendorId;
    final int deviceId;
    /** Nothing tells beforehand which of them the device takes. */
    final List<Configuration> configurations;

    /**
     * Which module of the file to exchange data with.
     *
     * @param name its name or ID, needed where several have these lengths
     * @param slot needed where it fits into several
     */
    public record ModuleChoice(
            IoLengths lengths,
            @Nullable String name,
            @Nullable Integer slot) {}

    /**
     * Like {@link ModuleChoice}, for data that may lie in several modules. It runs through them in the order of their slots.
     *
     * @param names names or IDs, separated by commas; null for the fewest modules that add up to the lengths
     * @param slots one for each module; empty for their defaults, or else the lowest that are free
     */
    public record Modules(IoLengths lengths, @Nullable String names, List<Integer> slots) {}

    /** As the other constructor, for one module or those that follow from the lengths. */
    public DeviceSettings(
            String stationName,
            @Nullable String ip,
            Gsdml gsdml,
            ModuleChoice module,
            Duration cycleTime,
            @Nullable Duration holdTime) {
        this(
                stationName,
                ip,
                gsdml,
                new Modules(
                        module.lengths(),
                        module.name(),
                        Stream.ofNullable(module.slot()).toList()),
                cycleTime,
                holdTime);
    }

    /**
     * Throws an {@link IllegalArgumentException} that names the cure, if the arguments do not fit together.
     *
     * @param ip an address to lend the device if it has none
     * @param cycleTime rounded up to a cycle that the device offers, from 8 to 512 ms
     * @param holdTime the silence after which either side ends the connection; null for 1.9 s
     */
    public DeviceSettings(
            String stationName,
            @Nullable String ip,
            Gsdml gsdml,
            Modules modules,
            Duration cycleTime,
            @Nullable Duration holdTime) {
        if (!NAME.matcher(stationName).matches()) {
            throw new IllegalArgumentException(
                    "'%s' is no PROFINET station name, which has up to 240 letters from a to z, digits, hyphens and dots"
                            .formatted(stationName));
        }
        this.stationName = stationName;
        this.ip = ip == null
                ? null
                : Ipv4.parse(ip)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "ip=" + ip + " must be four numbers, such as 192.168.0.10"));
        this.vendorId = gsdml.vendorId();
        this.deviceId = gsdml.deviceId();
        this.configurations = Placement.find(gsdml, modules).stream()
                .flatMap(placement ->
                        Configuration.variants(placement, Timings.choose(placement.accessPoint(), cycleTime, holdTime)))
                .distinct()
                .toList();
    }
}
