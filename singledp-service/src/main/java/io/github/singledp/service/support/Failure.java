// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.support;

/** Ends a command with one line that names the cause and the cure. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_LINE = 600;

    public Failure(String message) {
        super(message);
    }

    public Failure(String message, Throwable cause) {
        super(message, cause);
    }

    /** Camel wraps errors many times over; the innermost one, or the first of ours, says it best. */
    public static String oneLine(Throwable failure) {
        Throwable best = failure;
        while (best.getCause() != null && !isOurs(best)) {
            best = best.getCause();
        }
        String line = (best.getMessage() == null ? best.toString() : best.getMessage())
                .strip()
                .replaceAll("\\s+", " ");
        return line.length() > LONGEST_LINE ? line.substring(0, LONGEST_LINE) + "..." : line;
    }

    private static boolean isOurs(Throwable failure) {
        StackTraceElement[] trace = failure.getStackTrace();
        return trace.length > 0 && trace[0].getClassName().startsWith("io.github.singledp.");
    }
}
