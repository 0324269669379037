// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.api;

import io.github.singledp.Reason;
import io.github.singledp.camel.SingleDpConstants;
import io.github.singledp.camel.SingleDpEndpoint;
import io.github.singledp.internal.sharing.Claimant;
import io.github.singledp.internal.wiring.Wiring;
import io.github.singledp.service.plant.User;
import io.github.singledp.service.support.Failure;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.AsyncProducer;
import org.apache.camel.Exchange;
import org.apache.camel.support.service.ServiceSupport;

/** Sends each request through a producer of its own, which has its user's rights and lasts until its results are there. */
final class Sender {
    private final Set<AsyncProducer> running = ConcurrentHashMap.newKeySet();

    /** Gives a result or a list of them, as the producer does. Nothing that the client does can end the commands. */
    CompletableFuture<Object> send(SingleDpEndpoint endpoint, User user, Object body) {
        AsyncProducer producer = (AsyncProducer) endpoint.createProducer();
        running.add(producer);
        if (!join(producer)) {
            running.remove(producer);
            return CompletableFuture.completedFuture(
                    Api.failure(Reason.OFFLINE, "not run, because the controller is being stopped or reloaded"));
        }
        Exchange exchange = endpoint.createExchange();
        exchange.getMessage().setBody(body);
        exchange.getMessage().setHeader(SingleDpConstants.SENDER, user.name());
        CompletableFuture<Object> results = new CompletableFuture<>();
        producer.process(exchange, synchronously -> {
            Exception failure = exchange.getException();
            results.complete(
                    failure == null
                            ? exchange.getMessage().getBody()
                            : Api.failure(Reason.DEVICE_ERROR, Failure.oneLine(failure)));
            // A stop from another thread holds the producer's lock, and waits for this callback.
            if (running.remove(producer)) {
                producer.stop();
            }
        });
        return results;
    }

    private static boolean join(AsyncProducer producer) {
        try {
            return ((Claimant) producer).startIfInUse();
        } catch (IllegalArgumentException runsWithOtherOptions) {
            return false;
        }
    }

    /** Lets the commands under way for this controller finish, and fails those behind them. */
    void stopAllFor(Wiring controller) {
        for (AsyncProducer producer : List.copyOf(running)) {
            if (((Claimant) producer).terms().wiring().isForControllerOf(controller)
                    && producer instanceof ServiceSupport service
                    && service.isStarted()
                    && running.remove(producer)) {
                producer.stop();
            }
        }
    }
}
