package io.github.singledp.internal.command;

import io.github.singledp.CommandResult;
import java.util.List;

/** The verdict on one body. */
public sealed interface ParsedBody {
    /** Whether the answer is a list. */
    boolean isArray();

    /** How many results it gets. */
    int size();

    record Accepted(List<ParsedCommand> commands, boolean isArray) implements ParsedBody {
        @Override
        public int size() {
            return commands.size();
        }
    }

    /** Nothing is to be sent. */
    record Rejected(List<CommandResult> results, boolean isArray) implements ParsedBody {
        @Override
        public int size() {
            return results.size();
        }
    }
}
