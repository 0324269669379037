// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.util.List;
import java.util.stream.Stream;

/** The verdict on one body. */
public sealed interface ParsedBody {
    /** Whether the answer is a list. */
    boolean isArray();

    /** How many results it gets. */
    int size();

    /** The failures that are certain already, without those that only follow from them. */
    List<CommandResult> refusals();

    record Accepted(List<ParsedCommand> commands, boolean isArray) implements ParsedBody {
        @Override
        public List<CommandResult> refusals() {
            return commands.stream()
                    .flatMap(command -> command.operation() instanceof Operation.Forbidden forbidden
                            ? Stream.of(command.failed(new Refusal(forbidden.reason(), forbidden.message())))
                            : Stream.empty())
                    .toList();
        }

        @Override
        public int size() {
            return commands.size();
        }
    }

    /** Nothing is to be sent. {@code ofWrites} has the results of what was meant to write or act, with the names as typed. */
    record Rejected(List<CommandResult> results, List<CommandResult> ofWrites, boolean isArray) implements ParsedBody {
        @Override
        public List<CommandResult> refusals() {
            return results.stream()
                    .filter(result -> result.reason() != Reason.SKIPPED)
                    .toList();
        }

        @Override
        public int size() {
            return results.size();
        }
    }
}
