package io.github.singledp.gateway.internal.block;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.camel.AsyncProducer;
import org.apache.camel.Exchange;
import org.apache.camel.support.service.ServiceHelper;

/** Runs one controller's commands, and hands on their results in the same order, although refusals come at once. */
public final class Commands {
    /** In a flood past this, refusals overtake the command under way rather than fill the memory. */
    private static final int MOST_HELD_BACK = 4096;

    private final AsyncProducer producer;
    private final Consumer<String> results;
    private final Deque<CompletableFuture<String>> heldBack = new ArrayDeque<>();

    public Commands(AsyncProducer producer, Consumer<String> results) {
        this.producer = producer;
        this.results = results;
        ServiceHelper.startService(producer);
    }

    /** Does not wait for the controller. */
    public void run(Object command) {
        CompletableFuture<String> result = new CompletableFuture<>();
        boolean inOrder = reservePlace(result);
        Exchange exchange = producer.getEndpoint().createExchange();
        exchange.getMessage().setBody(command);
        Runnable completion = () -> {
            if (inOrder) {
                result.complete(resultOf(exchange));
                handOn();
            } else {
                results.accept(resultOf(exchange));
            }
        };
        try {
            producer.process(exchange, synchronously -> completion.run());
        } catch (RuntimeException e) {
            exchange.setException(e);
            completion.run();
        }
    }

    private synchronized boolean reservePlace(CompletableFuture<String> result) {
        return heldBack.size() < MOST_HELD_BACK && heldBack.add(result);
    }

    private synchronized void handOn() {
        while (!heldBack.isEmpty() && heldBack.getFirst().isDone()) {
            results.accept(heldBack.removeFirst().join());
        }
    }

    private static String resultOf(Exchange exchange) {
        Exception failure = exchange.getException();
        return Json.of(
                failure == null
                        ? exchange.getMessage().getBody()
                        : new CommandResult(
                                false, null, null, null, null, null, Reason.DEVICE_ERROR, failure.toString()));
    }

    /** Lets the command under way finish. Those behind it fail, and get their results. */
    public void stop() {
        ServiceHelper.stopService(producer);
    }
}
