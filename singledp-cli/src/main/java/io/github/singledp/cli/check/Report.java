package io.github.singledp.cli.check;

import io.github.singledp.cli.terminal.Table;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a check found. What it did not test is null. docs/command-line.md has the meanings. */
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
