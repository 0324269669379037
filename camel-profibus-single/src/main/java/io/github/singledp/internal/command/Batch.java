// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.command;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The commands of one message, and their results. */
public final class Batch {
    private final List<ParsedCommand> commands;
    private final BiConsumer<ParsedCommand, CommandResult> audit;
    private final Consumer<ParsedCommand> upNext;
    private final List<CommandResult> results = new ArrayList<>();
    private final CompletableFuture<List<CommandResult>> done = new CompletableFuture<>();
    private boolean writeFailed;
    private boolean skips;
    private volatile boolean cancelled;

    /** {@code audit} hears of each result on the bus thread, and must not block. */
    public Batch(List<ParsedCommand> commands, BiConsumer<ParsedCommand, CommandResult> audit) {
        this(commands, command -> {}, audit);
    }

    /** {@code upNext} hears of a command before it is sent, perhaps more than once. */
    public Batch(
            List<ParsedCommand> commands,
            Consumer<ParsedCommand> upNext,
            BiConsumer<ParsedCommand, CommandResult> audit) {
        this.upNext = upNext;
        this.commands = commands;
        this.audit = audit;
    }

    /** Always completes normally, with one result per command, as a rule on the bus thread. */
    public CompletableFuture<List<CommandResult>> results() {
        return done;
    }

    /** Keeps the commands that have not begun from running. Any thread may call it. */
    public void cancel() {
        cancelled = true;
    }

    boolean isCancelled() {
        return cancelled;
    }

    /** Whether any command that is left switches off. */
    public boolean switchesOff() {
        return commands.stream()
                .skip(results.size())
                .anyMatch(command -> command.operation().switchesOff());
    }

    /** The next command to run, after recording those that must not. Null when the batch is complete. */
    @Nullable
    ParsedCommand next() {
        while (results.size() < commands.size()) {
            ParsedCommand command = commands.get(results.size());
            skips = command.isFurtherZone() ? skips : writeFailed;
            if (skips) {
                record(command.failed(
                        new Refusal(Reason.SKIPPED, "not run, because an earlier write or action failed")));
            } else if (command.operation() instanceof Operation.Forbidden forbidden) {
                record(command.failed(new Refusal(forbidden.reason(), forbidden.message())));
            } else {
                upNext.accept(command);
                return command;
            }
        }
        return null;
    }

    void record(CommandResult result) {
        ParsedCommand command = commands.get(results.size());
        results.add(result);
        writeFailed |= !result.ok() && !command.isRead();
        audit.accept(command, result);
    }

    /** Completes the batch: all commands without a result get this one. */
    public void refuseRest(Refusal refusal) {
        for (ParsedCommand command = next(); command != null; command = next()) {
            record(command.failed(refusal));
        }
        done.complete(List.copyOf(results));
    }
}
