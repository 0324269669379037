// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.CommandException;
import io.github.singledp.CommandResult;
import io.github.singledp.Quality;
import io.github.singledp.Reason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.camel.AsyncProducer;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a route goes on after a command. */
class ContinuationTest extends SimulatorTestSupport {
    private static final String LENIENT = SSC + "&throwExceptionOnFailure=false";

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anUncachedProducerReportsItsWriteAndInterruptsNobody(boolean toD) throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            var route = routes.from("direct:in");
            (toD
                            ? route.toD("${header.to}", -1)
                            : route.recipientList(routes.header("to"))
                                    .cacheSize(-1)
                                    .end())
                    .process(exchange -> exchange.getMessage()
                            .setHeader("interrupted", Thread.currentThread().isInterrupted()));
        });
        Exchange done = template.request("direct:in", exchange -> {
            exchange.getMessage().setHeader("to", SSC);
            exchange.getMessage().setBody(Command.write("setpoint1", 66));
        });
        assertThat(done.getException()).isNull();
        assertThat(done.getMessage().getHeader("interrupted")).isEqualTo(false);
        assertThat(done.getMessage().getBody(CommandResult.class).ok()).isTrue();
        assertThat(ssc.parameter(1, 0x21)).isEqualTo(66);
        assertThat(bus.isOpen()).isFalse();
    }

    @Test
    void exchangesContinueInTheOrderOfTheirCommandsWhateverTheirResult() throws Exception {
        next(consume("a", SSC), image -> image.quality() == Quality.GOOD);
        List<Integer> order = new CopyOnWriteArrayList<>();
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from("direct:in")
                        .to(LENIENT)
                        .process(exchange -> order.add(exchange.getMessage().getHeader("n", Integer.class))));
        AsyncProducer sender = context.getEndpoint("direct:in").createAsyncProducer();
        sender.start();
        List<Object> bodies =
                List.of(Command.read("xpHeating"), Command.read("on"), "no JSON", "[]", Command.read("on"));
        List<CompletableFuture<Exchange>> all = IntStream.range(0, 100)
                .mapToObj(n -> {
                    Exchange exchange = sender.getEndpoint().createExchange();
                    exchange.getMessage().setHeader("n", n);
                    exchange.getMessage().setBody(bodies.get(n % bodies.size()));
                    return sender.processAsync(exchange);
                })
                .toList();
        all.forEach(CompletableFuture::join);
        assertThat(order).hasSize(100).isSorted();
    }

    @Test
    void aStuckRouteHoldsNoMoreThanQueueSizeAndBlocksNoOther() throws Exception {
        String uri = SSC + "&queueSize=3";
        CompletableFuture<Void> gate = new CompletableFuture<>();
        RouteBuilder.addRoutes(context, routes -> {
            routes.errorHandler(routes.noErrorHandler());
            routes.from("direct:stuck").to(uri).process(exchange -> gate.join());
            routes.from("direct:other").to(uri);
        });
        AsyncProducer stuck = context.getEndpoint("direct:stuck").createAsyncProducer();
        stuck.start();
        IntFunction<CompletableFuture<Exchange>> write = value -> {
            Exchange exchange = stuck.getEndpoint().createExchange();
            exchange.getMessage().setBody(Command.write("xpHeating", value));
            return stuck.processAsync(exchange);
        };
        template.sendBody("direct:other", Command.read("xpHeating"));
        long start = System.nanoTime();
        List<CompletableFuture<Exchange>> waiting =
                new ArrayList<>(IntStream.of(1, 2, 3).mapToObj(write).toList());
        await().until(() -> ssc.parameter(1, 0x40) == 3);

        // A stuck exchange gives up its place after 2 s, which a slow host may have taken by now.
        CompletableFuture<Exchange> latest = write.apply(4);
        while (!latest.isDone()) {
            waiting.add(latest);
            assertThat(waiting)
                    .hasSizeLessThanOrEqualTo(3
                            + (int) Duration.ofNanos(System.nanoTime() - start).toSeconds() / 2);
            latest = write.apply(waiting.size() + 1);
        }
        Exchange refused = latest.join();
        CommandResult off = template.requestBody("direct:other", Command.write("on", false), CommandResult.class);

        assertThat(refused.getException(CommandException.class).getReason()).isEqualTo(Reason.BUSY);
        assertThat(off.ok()).isTrue();
        await().until(() -> ssc.parameter(1, 0x40) == waiting.size());
        assertThat(waiting).noneMatch(CompletableFuture::isDone);
        gate.complete(null);
        assertThat(waiting).allMatch(exchange -> exchange.join().getException() == null);
        assertThat(ssc.parameter(1, 0x40)).isEqualTo(waiting.size());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRouteMayWaitForAnotherCommandOfTheSameController(boolean onAnotherThread) throws Exception {
        Command read = Command.read("xpHeating");
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from("direct:in")
                        .to(SSC)
                        .setBody(exchange -> onAnotherThread
                                ? template.asyncRequestBody(SSC, read).join()
                                : template.requestBody(SSC, read)));
        assertThat(template.requestBody("direct:in", Command.write("xpHeating", 7), CommandResult.class)
                        .value())
                .hasToString("7.0");
    }
}
