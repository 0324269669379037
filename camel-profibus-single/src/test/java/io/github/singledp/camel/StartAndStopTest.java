// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.singledp.Command;
import io.github.singledp.ControllerStatus;
import io.github.singledp.internal.sharing.Plant;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.service.ServiceSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StartAndStopTest extends SimulatorTestSupport {
    private final CompletableFuture<Void> gate = new CompletableFuture<>();

    @AfterEach
    void openTheGate() {
        gate.complete(null);
    }

    /** Returns once the bus thread hangs in a write, so that no release can end before the gate opens. */
    private void holdUpTheBus() {
        CompletableFuture<Void> held = new CompletableFuture<>();
        adapter.interference = () -> {
            held.complete(null);
            gate.join();
        };
        held.join();
    }

    private List<ControllerStatus> controllers() {
        return SingleDpComponent.controllers(context);
    }

    private void awaitOnline(int count) {
        await().until(() ->
                controllers().stream().filter(ControllerStatus::online).count() == count);
    }

    private Consumer consumer(String uri) throws Exception {
        return context.getEndpoint(uri).createConsumer(exchange -> {});
    }

    private static CompletableFuture<Void> inBackground(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aProducerTakesOverWhenItsRouteStartsAndNoSooner(boolean intercepted) throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            if (intercepted) {
                routes.interceptSendToEndpoint("singledp:*").to("mock:seen");
            }
            routes.from("direct:in").routeId("off").autoStartup(false).to(SSC);
            routes.from("direct:other").to("mock:out");
        });
        assertThat(controllers()).isEmpty();
        assertThat(adapter.openings).hasValue(0);
        for (int round = 0; round < 2; round++) {
            context.getRouteController().startRoute("off");
            awaitOnline(1);
            context.getRouteController().stopRoute("off");
            assertThat(List.of(ssc.isOwned(), bus.isOpen())).containsOnly(false);
        }
    }

    /** As Camel does for a Kamelet. */
    @Test
    void aRouteThatIsAddedDuringAnothersWarmUpIsNotTakenForIt() throws Exception {
        class AddsARoute extends ServiceSupport implements Processor {
            @Override
            protected void doStart() throws Exception {
                if (context.getRoute("inner") == null) {
                    RouteBuilder.addRoutes(
                            context,
                            inner -> inner.from("direct:inner").routeId("inner").to("mock:out"));
                }
            }

            @Override
            public void process(Exchange exchange) {}
        }
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from("direct:in")
                        .routeId("off")
                        .autoStartup(false)
                        .to(SSC)
                        .process(new AddsARoute()));
        assertThat(context.getRouteController().getRouteStatus("inner").isStarted())
                .isTrue();
        assertThat(controllers()).isEmpty();
        context.getRouteController().startRoute("off");
        awaitOnline(1);
    }

    @Test
    void aStoppedRouteDoesNotKeepTheControllerThatAnotherStarted() throws Exception {
        RouteBuilder.addRoutes(context, routes -> {
            routes.from("direct:off").autoStartup(false).to(SSC);
            routes.from("direct:on").routeId("on").to(SSC);
        });
        awaitOnline(1);
        context.getRouteController().stopRoute("on");
        assertThat(bus.isOpen()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gsd=missing.gsd", "baudRate=187500"})
    void theMistakesOfAStoppedRouteShowAtOnce(String option) {
        assertThatThrownBy(() -> RouteBuilder.addRoutes(context, routes -> {
                    routes.from("direct:a").autoStartup(false).to(SSC);
                    routes.from("direct:b").autoStartup(false).to("singledp:6?port=sim&model=ssc&" + option);
                }))
                .hasStackTraceContaining(option.substring(option.indexOf('=') + 1));
        assertThat(adapter.openings).hasValue(0);
    }

    @Test
    void aRemovedRouteThatNeverStartedContradictsNothing() throws Exception {
        RouteBuilder.addRoutes(
                context,
                routes ->
                        routes.from("direct:a").routeId("a").autoStartup(false).to(SSC + "&retries=2"));
        context.removeRoute("a");
        consume("b", SSC);
        awaitOnline(1);
    }

    @Test
    void aHeldControllerStaysInDataExchangeThroughAStopAndAStart() throws Exception {
        consume("a", SSC + "&onStop=HOLD");
        awaitOnline(1);
        context.getRouteController().stopRoute("a");
        assertThat(List.of(ssc.isOwned(), bus.isOpen())).containsExactly(true, false);
        context.getRouteController().startRoute("a");
        awaitOnline(1);
        assertThat(ssc.processModuleExits()).isZero();
    }

    @Test
    void camelsStopBeginsEveryReleaseBeforeItWaitsForAny() throws Exception {
        List<SimulatedController> units =
                IntStream.of(5, 6, 7, 8).mapToObj(at -> bus.add(at, "ssc", 1)).toList();
        consume("a", SSC);
        RouteBuilder.addRoutes(context, routes -> routes.from("direct:in").to("singledp:6?port=sim&model=ssc"));
        context.createProducerTemplate().sendBody("singledp:7?port=sim&model=ssc", Command.read("on"));
        consumer.receive("singledp:8?port=sim&model=ssc");
        awaitOnline(4);
        Plant plant = context.getComponent("singledp", SingleDpComponent.class).plant();
        holdUpTheBus();
        CompletableFuture<Void> stop = inBackground(context::stop);
        await().until(() -> plant.statuses().isEmpty());
        assertThat(stop).isNotDone();
        assertThat(units).allMatch(SimulatedController::isOwned);
        gate.complete(null);
        stop.join();
        assertThat(units).noneMatch(SimulatedController::isOwned);
        assertThat(bus.isOpen()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {SSC, "singledp:6?port=sim&model=ssc&retries=2"})
    void aReleaseHoldsUpOnlyWhatNeedsItsStationOrAnotherSettingOfItsPort(String successor) throws Exception {
        context.getRegistry().bind("sim:other", new SimulatedBus());
        Consumer first = consumer(SSC);
        first.start();
        awaitOnline(1);
        holdUpTheBus();
        CompletableFuture<Void> stop = inBackground(first::stop);
        await().until(() -> controllers().isEmpty());
        Consumer second = consumer(successor);
        CompletableFuture<Void> start = inBackground(second::start);

        Consumer elsewhere = consumer("singledp:5?port=sim:other&model=ssc");
        elsewhere.start();
        awaitOnline(1);
        elsewhere.stop();
        assertThat(List.of(stop, start)).noneMatch(CompletableFuture::isDone);

        gate.complete(null);
        CompletableFuture.allOf(stop, start).join();
        awaitOnline(1);
        assertThat(adapter.openings).hasValue(2);
    }

    @Test
    void aControllerJoinsTheBusWhileTheLastOneLeaves() throws Exception {
        Consumer first = consumer(SSC);
        first.start();
        awaitOnline(1);
        holdUpTheBus();
        CompletableFuture<Void> stop = inBackground(first::stop);
        await().until(() -> controllers().isEmpty());
        consume("next", "singledp:6?port=sim&model=ssc");
        gate.complete(null);
        stop.join();
        awaitOnline(1);
        assertThat(ssc.isOwned()).isFalse();
        assertThat(adapter.openings).hasValue(1);
    }
}
