package io.github.singledp.gateway.internal.block;

import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import java.util.function.Consumer;
import org.apache.camel.AsyncProducer;
import org.apache.camel.Exchange;
import org.apache.camel.support.service.ServiceHelper;

/** Runs one controller's commands. The producer keeps their results in order, but for those that are {@code busy}. */
public final class Commands {
    private final AsyncProducer producer;
    private final Consumer<String> results;

    public Commands(AsyncProducer producer, Consumer<String> results) {
        this.producer = producer;
        this.results = results;
        ServiceHelper.startService(producer);
    }

    /** Does not wait for the controller. */
    public void run(Object command) {
        Exchange exchange = producer.getEndpoint().createExchange();
        exchange.getMessage().setBody(command);
        producer.process(exchange, synchronously -> results.accept(resultOf(exchange)));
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
