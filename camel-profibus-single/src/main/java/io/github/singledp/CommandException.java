// SPDX-License-Identifier: Apache-2.0
package io.github.singledp;

import java.util.List;

/** A failed command, thrown by producers unless {@code throwExceptionOnFailure} is false. */
public final class CommandException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Reason reason;
    private final transient List<CommandResult> results;

    public CommandException(Reason reason, String message, List<CommandResult> results) {
        super(reason + ": " + message);
        this.reason = reason;
        this.results = new CommandResults(results);
    }

    /** In a batch: the reason of a command whose outcome is unknown, or else of the first that failed. */
    public Reason getReason() {
        return reason;
    }

    /** One result for each command. In a batch, those before the failure have run. */
    public List<CommandResult> getResults() {
        return results;
    }
}
