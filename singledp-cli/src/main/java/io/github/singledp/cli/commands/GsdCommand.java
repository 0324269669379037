// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.dp.gsd.Gsd;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Shows what a GSD or GSDML file says.")
public final class GsdCommand extends Subcommand {
    record Summary(
            String vendor,
            String model,
            int identNumber,
            Set<Integer> baudRates,
            Map<Integer, Integer> maxTsdr,
            long minSlaveIntervalMicros,
            String userPrmData,
            List<ModuleSummary> modules) {}

    record ModuleSummary(String name, String config, int inputBytes, int outputBytes, String userPrmData) {}

    @Parameters(paramLabel = "FILE", description = "The vendor's file.")
    private Path file = Path.of("");

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Override
    protected void run() throws IOException {
        if (!GsdmlSummary.isGsdml(file)) {
            print(Gsd.read(file));
        } else if (json) {
            printJson(GsdmlSummary.read(file));
        } else {
            GsdmlSummary.read(file).print(out());
        }
    }

    private void print(Gsd gsd) throws IOException {
        List<ModuleSummary> modules = gsd.modules().stream()
                .map(module -> new ModuleSummary(
                        module.name(),
                        module.config().toString(),
                        module.lengths().inputBytes(),
                        module.lengths().outputBytes(),
                        module.userPrmData().toString()))
                .toList();
        long intervalMicros = gsd.minSlaveInterval().toNanos() / 1000;
        if (json) {
            printJson(new Summary(
                    gsd.vendor(),
                    gsd.model(),
                    gsd.identNumber(),
                    gsd.maxTsdr().keySet(),
                    gsd.maxTsdr(),
                    intervalMicros,
                    gsd.userPrmData().toString(),
                    modules));
            return;
        }
        Table facts = new Table("Device", (gsd.vendor() + " " + gsd.model()).strip());
        facts.add("Ident number", "0x%04X".formatted(gsd.identNumber()));
        facts.add("Baud rate=max Tsdr", gsd.maxTsdr());
        facts.add("Min slave interval", intervalMicros + " microseconds");
        facts.add("User parameters", gsd.userPrmData().isEmpty() ? null : gsd.userPrmData());
        Table table = new Table("MODULE", "OUT", "IN", "IDENTIFIERS");
        modules.forEach(module -> table.add(module.name(), module.outputBytes(), module.inputBytes(), module.config()));
        out().println(facts);
        out().println();
        out().println(table);
    }
}
