package io.github.singledp.internal.command;

import io.github.singledp.CommandResult;
import java.util.List;

/** The verdict on one body. */
public sealed interface ParsedBody {
    /** Whether the answer is a list. */
    boolean isArray();

    record Accepted(List<ParsedCommand> commands, boolean isArray) implements ParsedBody {}

    /** Nothing is to be sent. */
    record Rejected(List<CommandResult> results, boolean isArray) implements ParsedBody {}
}
