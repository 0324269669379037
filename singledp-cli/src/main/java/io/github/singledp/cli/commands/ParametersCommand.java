// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.cli.terminal.Table;
import io.github.singledp.internal.tools.ParameterCatalog;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Lists a model's parameters.")
public final class ParametersCommand extends Subcommand {
    record Entry(String name, String code, boolean writable, boolean deviceWide, String description) {}

    @Parameters(paramLabel = "MODEL", description = "ssc, sbc, sbc-t, r2400, r2500 or r4000.")
    private String model = "";

    @Option(names = "--json", description = "Prints the result as JSON.")
    private boolean json;

    @Override
    protected void run() throws IOException {
        List<Entry> entries = new ParameterCatalog(model)
                .all().stream()
                        .map(each -> new Entry(
                                each.name(), each.hexCode(), each.writable(), each.deviceWide(), each.description()))
                        .toList();
        if (json) {
            printJson(entries);
            return;
        }
        Table table = new Table("CODE", "NAME", "ACCESS", "DESCRIPTION");
        entries.forEach(entry -> table.add(
                entry.code(),
                entry.name(),
                entry.writable() ? "read, write" : "read",
                entry.description() + (entry.deviceWide() ? " (device-wide)" : "")));
        out().println(table);
    }
}
