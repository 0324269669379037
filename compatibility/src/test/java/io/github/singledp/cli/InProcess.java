// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;

/** Runs the command without the cost of a new JVM. */
public final class InProcess {
    private InProcess() {}

    /** Returns the standard output. The arguments are separated by spaces. */
    public static String output(String arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.execute(new PrintWriter(out, true), new PrintWriter(err, true), arguments.split(" ", -1));
        assertThat(status).as("singledp %s: %s", arguments, err).isZero();
        return out.toString();
    }
}
