package io.github.singledp.internal.control;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.Order;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.command.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The orders of one message, and their results. */
public final class Batch {
    private final List<Order> orders;
    private final BiConsumer<Order, CommandResult> audit;
    private final List<CommandResult> results = new ArrayList<>();
    private final CompletableFuture<List<CommandResult>> done = new CompletableFuture<>();
    private boolean writeFailed;
    private volatile boolean cancelled;

    /** {@code audit} hears of each result on the bus thread, and must not block. */
    public Batch(List<Order> orders, BiConsumer<Order, CommandResult> audit) {
        this.orders = orders;
        this.audit = audit;
    }

    /** Always completes normally, with one result per order, as a rule on the bus thread. */
    public CompletableFuture<List<CommandResult>> results() {
        return done;
    }

    /** Keeps the orders that have not begun from running. Any thread may call it. */
    public void cancel() {
        cancelled = true;
    }

    boolean isCancelled() {
        return cancelled;
    }

    /** The next order to run, after recording those that must not. Null when the batch is complete. */
    @Nullable
    Order next() {
        while (results.size() < orders.size()) {
            Order order = orders.get(results.size());
            if (writeFailed) {
                record(order.failed(new Refusal(Reason.SKIPPED, "not run, because an earlier write or action failed")));
            } else if (order.task() instanceof Task.Forbidden forbidden) {
                record(order.failed(new Refusal(forbidden.reason(), forbidden.message())));
            } else {
                return order;
            }
        }
        return null;
    }

    void record(CommandResult result) {
        Order order = orders.get(results.size());
        results.add(result);
        writeFailed |= !result.ok() && !order.isRead();
        audit.accept(order, result);
    }

    void refuseRest(Refusal refusal) {
        for (Order order = next(); order != null; order = next()) {
            record(order.failed(refusal));
        }
        done.complete(List.copyOf(results));
    }
}
