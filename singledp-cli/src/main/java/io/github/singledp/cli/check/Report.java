// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.check;

import io.github.singledp.cli.terminal.Table;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a check found, as {@code --json} prints it. What it did not test is null.
 *
 * @param firmwareVersion only the SSC and SBC-T tell it
 * @param userPrmData with the two configurations, the bytes that the controller accepted, as a GSD file has them
 * @param staleInputs whether Rd_Inp gives blank or left-over inputs until outputs have come
 * @param channelLagMillis the median time for the answer to a parameter request
 * @param latencyMillis by how much the median reply is later than the wire would allow
 * @param keepsStateOnLeave whether setpoints and switches survive both a stop and the watchdog
 * @param keepsStateOnWatchdog not tested on a controller that a stop has changed already
 * @param leftAsFound whether they were as before after the test; if not, the command fails
 * @param held whether the station was found in data exchange, or had to be left there
 */
public record Report(
        String singledpVersion,
        String system,
        int address,
        String model,
        int baudRate,
        int identNumber,
        @Nullable Object deviceType,
        @Nullable Object firmwareVersion,
        @Nullable Integer zones,
        @Nullable String userPrmData,
        @Nullable String parameterConfig,
        @Nullable String processConfig,
        @Nullable Boolean servesReadInputs,
        @Nullable Boolean staleInputs,
        @Nullable Integer channelLagCycles,
        @Nullable BigDecimal channelLagMillis,
        @Nullable BigDecimal latencyMillis,
        @Nullable Boolean keepsStateOnLeave,
        @Nullable Boolean keepsStateOnWatchdog,
        @Nullable Boolean leftAsFound,
        boolean held,
        List<String> notes,
        String uri) {

    public void print(PrintWriter out) {
        Table table = new Table("Controller", model + " at address " + address + ", " + baudRate + " baud");
        table.add("Ident number", "0x%04X".formatted(identNumber));
        table.add("Device type", deviceType);
        table.add("Firmware version", firmwareVersion);
        table.add("Zones", zones);
        table.add("User parameters accepted", "".equals(userPrmData) ? "none" : userPrmData);
        table.add("Parameter module accepted", parameterConfig);
        table.add("Process module accepted", processConfig);
        table.add("Shows its inputs without outputs (Rd_Inp)", answer(servesReadInputs));
        table.add("Inputs are stale before the first outputs", answer(staleInputs));
        table.add(
                "Lag of the parameter channel",
                channelLagCycles == null ? null : channelLagCycles + " cycle(s), " + channelLagMillis + " ms");
        table.add("Latency of the adapter", latencyMillis == null ? null : latencyMillis + " ms");
        table.add("Keeps its state on leaving data exchange", answer(keepsStateOnLeave));
        table.add("Keeps it when its watchdog expires", answer(keepsStateOnWatchdog));
        out.println(table);
        out.println();
        notes.forEach(out::println);
        out.println();
        out.println("Use this URI:");
        out.println("  " + uri);
    }

    private static String answer(@Nullable Boolean finding) {
        return finding == null ? "not tested" : finding ? "yes" : "no";
    }
}
