// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.cli.terminal;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicInteger;

/** One line that shows how far a long job is. A terminal redraws it; anywhere else it only grows. */
public final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 40;

    private final PrintWriter err;
    private final String label;
    private final boolean redraws;
    private int filled = -1;

    public ProgressBar(PrintWriter err, String label) {
        this(err, label, Screen.isTerminal());
    }

    ProgressBar(PrintWriter err, String label, boolean redraws) {
        this.err = err;
        this.label = label;
        this.redraws = redraws;
    }

    /** Counts up to this total, from any thread. */
    public Runnable counter(int total) {
        AtomicInteger done = new AtomicInteger();
        return () -> show(done.incrementAndGet(), total);
    }

    /** It never moves back. */
    public synchronized void show(int done, int total) {
        int wanted = done >= total ? WIDTH : WIDTH * done / total;
        if (wanted <= filled) {
            return;
        }
        String end = "] " + 100 * wanted / WIDTH + "%";
        if (redraws) {
            err.print("\r" + label + " [" + "#".repeat(wanted) + " ".repeat(WIDTH - wanted) + end);
        } else {
            err.print((filled < 0 ? label + " [" : "")
                    + "#".repeat(wanted - Math.max(filled, 0))
                    + (wanted == WIDTH ? end : ""));
        }
        err.flush();
        filled = wanted;
    }

    /** Ends the line, so that a failure gets one of its own. */
    @Override
    public synchronized void close() {
        if (filled >= 0) {
            err.println();
        }
    }
}
