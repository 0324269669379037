// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.commands;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Port;
import java.util.function.UnaryOperator;

/** The clock and the port of a command that drives a bus itself. Tests put a bus in virtual time here. */
record BusAccess(Ticker ticker, UnaryOperator<Port> port) {
    static final BusAccess REAL = new BusAccess(Ticker.system(), named -> named);
}
