// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.Reason;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A command's failure on its way to the result. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int LONGEST_QUOTE = 60;

    private final Reason reason;

    public Refusal(Reason reason, String message) {
        super(message, null, false, false);
        this.reason = reason;
    }

    static Refusal invalid(String message) {
        return new Refusal(Reason.INVALID_COMMAND, message);
    }

    /** The refusal behind a failed future. Anything else is a bug of ours, whose effect is unknown. */
    public static Refusal behind(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        return cause instanceof Refusal refusal
                ? refusal
                : new Refusal(Reason.DEVICE_ERROR, "internal error (" + cause + "); please report it");
    }

    /** A user's text, short and on one line. */
    public static String quote(@Nullable Object text) {
        String whole = text instanceof Map ? "{...}" : text instanceof Collection ? "[...]" : String.valueOf(text);
        String shown = whole.length() > LONGEST_QUOTE ? whole.substring(0, LONGEST_QUOTE) + "..." : whole;
        return "'" + shown.replaceAll("[\\p{Cc}\\u2028\\u2029]", "?") + "'";
    }

    public Reason reason() {
        return reason;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
