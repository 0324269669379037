// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.block;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.camel.SingleDpConstants;
import io.github.singledp.gateway.internal.settings.Template;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.camel.AsyncProducer;
import org.apache.camel.Exchange;
import org.apache.camel.support.service.ServiceHelper;

/** Runs one controller's commands. The producer keeps their results in order, but for those that are {@code busy}. */
public final class Commands {
    /** How long commands may go on after a new route has taken the place of theirs. */
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(30);

    private final Map<Exchange, CompletableFuture<?>> underWay = new ConcurrentHashMap<>();
    private final AsyncProducer producer;
    private final Template sender;
    private final Consumer<String> results;

    public Commands(AsyncProducer producer, Template sender, Consumer<String> results) {
        this.producer = producer;
        this.sender = sender;
        this.results = results;
        ServiceHelper.startService(producer);
    }

    /** Does not wait for the controller. */
    public void run(Object command) {
        Exchange exchange = producer.getEndpoint().createExchange();
        exchange.getMessage().setBody(command);
        exchange.getMessage().setHeader(SingleDpConstants.SENDER, sender.toString());
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        underWay.put(exchange, done);
        producer.process(exchange, synchronously -> {
            results.accept(resultOf(exchange));
            underWay.remove(exchange);
            done.complete(true);
        });
    }

    private static String resultOf(Exchange exchange) {
        Exception failure = exchange.getException();
        return Json.of(
                failure == null
                        ? exchange.getMessage().getBody()
                        : new CommandResult(
                                false, null, null, null, null, null, Reason.DEVICE_ERROR, failure.toString()));
    }

    /** Lets all that has been taken run to its end first. */
    public void finishAndStop() {
        CompletableFuture.allOf(underWay.values().toArray(CompletableFuture[]::new))
                .completeOnTimeout(null, TIME_TO_FINISH.toSeconds(), TimeUnit.SECONDS)
                .join();
        stop();
    }

    /** Lets the command under way finish. Those behind it fail, and get their results. */
    public void stop() {
        ServiceHelper.stopService(producer);
    }
}
