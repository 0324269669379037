// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.cli.terminal.Subcommand;
import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import java.util.Map;

/** The commands that drive a bus themselves, on a bus and a clock of the test's. */
public final class InVirtualTime {
    private InVirtualTime() {}

    public static Map<String, Subcommand> commands(Port bus, Ticker ticker) {
        BusAccess access = new BusAccess(ticker, named -> bus);
        return Map.of("scan", new ScanCommand(access), "check", new CheckCommand(access));
    }
}
