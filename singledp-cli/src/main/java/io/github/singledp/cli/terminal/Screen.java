// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.terminal;

import java.io.PrintWriter;

/** A table that is redrawn in place on a terminal, and appended anywhere else. */
public final class Screen {
    private static final String CLEAR = "\033[H\033[2J";

    private final PrintWriter out;
    private final boolean terminal = isTerminal();

    private String lastHeading = "";
    private String lastTable = "";

    public Screen(PrintWriter out) {
        this.out = out;
    }

    @SuppressWarnings("SystemConsoleNull") // Java 17 has no better test, and a wrong guess costs a few escape codes.
    static boolean isTerminal() {
        return System.console() != null && System.getenv("TERM") != null;
    }

    public void show(String heading, Table table) {
        String text = table.toString();
        if (!heading.equals(lastHeading)) {
            out.println((terminal ? CLEAR : "") + heading);
            out.println(text);
        } else if (!text.equals(lastTable)) {
            // The heading stays untouched, so that it can be selected and copied.
            out.println((terminal ? "\033[" + lastTable.lines().count() + "F\033[J" : System.lineSeparator()) + text);
        }
        lastHeading = heading;
        lastTable = text;
    }
}
