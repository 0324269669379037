// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Action;
import io.github.singledp.Command;
import io.github.singledp.CommandException;
import io.github.singledp.CommandResult;
import io.github.singledp.Reason;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.model.Models;
import io.github.singledp.simulator.Change;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.DefaultExchange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RedeliveryTest extends SimulatorTestSupport {
    private static final int XP_HEATING = 0x40;

    /** The changes from 5 to 6 and back keep the controller from skipping a value that it has stored already. */
    private static final List<Command> TWO_STORES = List.of(
            Command.write("xpHeating", 5).persisted(),
            Command.write("xpHeating", 6).persisted());

    private final List<Change> stores = new CopyOnWriteArrayList<>();

    @BeforeEach
    void countStores() {
        ssc.observe(change -> {
            if (change.equals(new Change.Stored(1, XP_HEATING))) {
                stores.add(change);
            }
        });
    }

    private static void redeliver(RouteBuilder routes) {
        routes.errorHandler(routes.defaultErrorHandler().maximumRedeliveries(3).redeliveryDelay(0));
    }

    private static Processor failsEverySecondTime() {
        AtomicInteger calls = new AtomicInteger();
        return exchange -> {
            if (calls.getAndIncrement() % 2 == 0) {
                throw new IllegalStateException("expected");
            }
        };
    }

    private Exchange send(Object body) {
        return template.request("direct:in", exchange -> exchange.getMessage().setBody(body));
    }

    @ParameterizedTest
    @ValueSource(strings = {"to", "toD", "enrich", "recipientList"})
    void aBatchGoesOnWhereItFailed(String way) throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            redeliver(routes);
            var route = routes.from("direct:in");
            switch (way) {
                case "to" -> route.to(SSC);
                case "toD" -> route.toD(SSC);
                case "enrich" -> route.enrich(SSC);
                default -> route.recipientList(routes.constant(SSC));
            }
        });
        Exchange done = send(List.of(TWO_STORES.get(0), TWO_STORES.get(1), Command.write("xpHeating", 3000)));
        assertThat(done.getException(CommandException.class).getResults())
                .extracting(CommandResult::reason)
                .containsExactly(null, null, Reason.OUT_OF_RANGE);
        assertThat(stores).hasSize(2);
    }

    @Test
    void whatFailedIsTriedAgain() throws Exception {
        ssc.setRemote(false);
        RouteBuilder.addRoutes(context, routes -> {
            routes.onException(CommandException.class)
                    .maximumRedeliveries(-1)
                    .redeliveryDelay(20)
                    .onRedelivery(exchange -> ssc.setRemote(true));
            routes.from("direct:in").to(SSC);
        });
        assertThat(send(TWO_STORES).getException()).isNull();
        assertThat(stores).hasSize(2);
    }

    @Test
    void aWholeRouteThatIsRedeliveredRepeatsNoConfirmedStep() throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            redeliver(routes);
            routes.from("direct:in").to("direct:steps");
            routes.from("direct:steps")
                    .errorHandler(routes.noErrorHandler())
                    .setBody(routes.constant(TWO_STORES.get(0)))
                    .to(SSC)
                    .setBody(routes.constant(TWO_STORES.get(1)))
                    .to(SSC)
                    .process(failsEverySecondTime());
        });
        assertThat(send("").getMessage().getBody(CommandResult.class).ok()).isTrue();
        assertThat(stores).hasSize(2);
    }

    @Test
    void aLoopRepeatsItsCommandsAlthoughAnotherStepIsRedelivered() throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            redeliver(routes);
            routes.from("direct:in")
                    .loop(3)
                    .setBody(routes.constant(TWO_STORES))
                    .to(SSC)
                    .process(failsEverySecondTime());
        });
        assertThat(send("").getException()).isNull();
        assertThat(stores).hasSize(6);
    }

    @ParameterizedTest
    @CsvSource({"TIMEOUT, 0", "DEVICE_ERROR, 0", "OFFLINE, 2"})
    void anActionIsSentAgainOnlyIfItCannotHaveFired(Reason reason, int sentAgain) {
        Options options =
                new Options(5, context.getEndpoint(SSC, SingleDpEndpoint.class).getConfiguration());
        List<ParsedCommand> commands = ((ParsedBody.Accepted) options.commandChecker()
                        .apply(List.of(Command.action(Action.EVACUATE), Command.write("on", true))))
                .commands();
        Exchange exchange = new DefaultExchange(context);
        new Delivery(exchange, SSC, commands)
                .complete(List.of(
                        commands.get(0).failed(new Refusal(reason, "first")),
                        commands.get(1).failed(new Refusal(Reason.SKIPPED, "second"))));
        exchange.getMessage().removeHeaders("*");
        exchange.getMessage().setHeader(Exchange.REDELIVERY_COUNTER, 1);

        Delivery again = new Delivery(exchange, SSC, commands);
        assertThat(again.commandsToSend()).hasSize(sentAgain);
        if (sentAgain == 0) {
            assertThat(again.complete(List.of()))
                    .extracting(CommandResult::reason)
                    .containsExactly(reason, Reason.SKIPPED);
        }
    }

    @Test
    void theOtherZonesOfAnActionInDoubtKeepTheirResults() {
        List<ParsedCommand> commands = ((ParsedBody.Accepted) new CommandParser(Models.named("ssc"), 3, Permissions.ALL)
                        .parse(Command.action(Action.AUTOTUNE).inAllZones()))
                .commands();
        List<CommandResult> first = List.of(
                commands.get(0).failed(new Refusal(Reason.TIMEOUT, "")),
                commands.get(1).confirmed(null),
                commands.get(2).confirmed(null));
        Exchange exchange = new DefaultExchange(context);
        new Delivery(exchange, SSC, commands).complete(first);
        exchange.getMessage().removeHeaders("*");
        exchange.getMessage().setHeader(Exchange.REDELIVERY_COUNTER, 1);

        assertThat(new Delivery(exchange, SSC, commands).complete(List.of())).isEqualTo(first);
    }
}
