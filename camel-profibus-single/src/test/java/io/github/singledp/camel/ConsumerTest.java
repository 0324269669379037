// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.testing.Patience;
import io.github.singledp.verification.CapturedLog;
import io.github.singledp.verification.Threads;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.mock.MockEndpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsumerTest extends SimulatorTestSupport {
    /** So that the number of images does not depend on how long a test takes. */
    private static final String ONLY_NEWS = "&heartbeat=0&deadband=1000";

    private MockEndpoint expectAtLeast(int count) {
        MockEndpoint out = getMockEndpoint("mock:out");
        out.expectedMinimumMessageCount(count);
        out.setResultWaitTime(Patience.LIMIT.toMillis());
        return out;
    }

    @Test
    void marshalsToTheDocumentedJsonWithNoSetUp() throws Exception {
        MockEndpoint out = expectAtLeast(1);
        RouteBuilder.addRoutes(
                context, routes -> routes.from(SSC).marshal().json().to(out));
        out.assertIsSatisfied();
        Exchange exchange = out.getExchanges().get(0);
        String json = exchange.getMessage().getBody(String.class);
        assertThat(json.replaceFirst("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}Z", "T")
                        .replace('"', '\''))
                .isEqualTo(
                        "{'address':5,'model':'ssc','time':'T','quality':'good','zones':[{'zone':1,'temperature':55.0,'setpoint':80.0,"
                                + "'setpointRejected':false,'on':true,'remote':true,'secondSetpoint':false,'autotuning':false,'coolDown':false,"
                                + "'evacuating':false,'externalSensor':false,'leakStop':false,'returnTemperature':53.0,'filmTemperature':75.0,"
                                + "'flow':12.5,'pressure':3.2,'power':9.0,'output':100,'alarms':[]}]}");
        ProcessImage image = context.getTypeConverter().convertTo(ProcessImage.class, json);
        assertThat(context.getTypeConverter().convertTo(String.class, image)).isEqualTo(json);
        assertThat(context.getTypeConverter()
                        .convertTo(Map.class, image)
                        .get("zones")
                        .toString())
                .contains("temperature=55.0");
        assertThat(exchange.getMessage().getHeaders())
                .containsEntry("CamelSingleDpAddress", 5)
                .containsEntry("CamelSingleDpModel", "ssc")
                .containsEntry("CamelSingleDpQuality", "good")
                .containsEntry("CamelMessageTimestamp", image.time().toEpochMilli());
    }

    @Test
    void startsWithoutItsPortSaysWhyAndConnectsWhenItCan() throws Exception {
        bus.setPlugged(false);
        BlockingQueue<ProcessImage> images = consume("a", SSC + "&parameters=xpHeating,0x42");
        assertThat(images.take())
                .matches(image -> image.zones().isEmpty() && image.reason().contains("unplugged"));
        bus.setPlugged(true);
        assertThat(next(
                                images,
                                image -> image.quality() == Quality.GOOD
                                        && image.zone(1).parameters() != null
                                        && image.zone(1).parameters().size() == 2)
                        .zone(1)
                        .parameters())
                .hasToString("{xpHeating=3.5, tnHeating=100}");
    }

    @Test
    void aBlockedRouteDelaysNobodyAndItsLossIsCounted() throws Exception {
        CountDownLatch gate = new CountDownLatch(1);
        BlockingQueue<ProcessImage> late = new LinkedBlockingQueue<>();
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from(SSC + "&backlog=3" + ONLY_NEWS).process(exchange -> {
                    late.add(exchange.getMessage().getBody(ProcessImage.class));
                    gate.await();
                }));
        BlockingQueue<ProcessImage> prompt = consume("prompt", SSC);
        late.take();
        for (int setpoint = 1; setpoint <= 5; setpoint++) {
            int wanted = setpoint;
            template.sendBody(SSC, Command.write("setpoint1", setpoint));
            next(prompt, image -> image.zone(1).setpoint().intValue() == wanted);
        }
        gate.countDown();
        assertThat(List.of(late.take(), late.take(), late.take()))
                .extracting(image -> image.zone(1).setpoint().intValue())
                .containsExactly(3, 4, 5);
        assertThat(status().droppedImages()).isEqualTo(2);
    }

    /** Starts a route that hangs in its first image until the gate opens, and lets three changes pile up for it. */
    private BlockingQueue<ProcessImage> routeWithBacklog(CountDownLatch gate) throws Exception {
        BlockingQueue<ProcessImage> late = new LinkedBlockingQueue<>();
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from(SSC).routeId("slow").process(exchange -> {
                    late.add(exchange.getMessage().getBody(ProcessImage.class));
                    gate.await();
                }));
        BlockingQueue<ProcessImage> prompt = consume("prompt", SSC);
        late.take();
        for (int setpoint = 1; setpoint <= 3; setpoint++) {
            int wanted = setpoint;
            template.sendBody(SSC, Command.write("setpoint1", setpoint));
            next(prompt, image -> image.zone(1).setpoint().intValue() == wanted);
        }
        return late;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGracefulStopDeliversTheBacklog(boolean wholeContext) throws Exception {
        CountDownLatch gate = new CountDownLatch(1);
        BlockingQueue<ProcessImage> late = routeWithBacklog(gate);
        SingleDpConsumer slow = (SingleDpConsumer) context.getRoute("slow").getConsumer();
        context.getShutdownStrategy().setTimeout(Patience.LIMIT.toSeconds());
        FutureTask<Boolean> stop = new FutureTask<>(() -> {
            if (wholeContext) {
                context.stop();
            } else {
                context.getRouteController().stopRoute("slow");
            }
            return true;
        });
        new Thread(stop).start();
        await().until(() -> slow.getPendingExchangesSize() >= 4);
        gate.countDown();
        stop.get();
        assertThat(late)
                .extracting(image -> image.zone(1).setpoint().intValue())
                .startsWith(1, 2, 3);
    }

    @Test
    void whatAForcedStopLosesIsCountedAndLogged() throws Exception {
        routeWithBacklog(new CountDownLatch(1));
        try (CapturedLog log = new CapturedLog()) {
            context.getRouteController().stopRoute("slow", 1, TimeUnit.MILLISECONDS);
            assertThat(log.text()).contains("route slow was stopped before it took 3 image(s)");
        }
        assertThat(status().droppedImages()).isEqualTo(3);
    }

    @Test
    void routesSuspendStopAndRestartWithoutLeakingAThreadOrThePort() throws Exception {
        BlockingQueue<ProcessImage> images = consume("a", SSC);
        RouteBuilder.addRoutes(
                context, routes -> routes.from("direct:in").routeId("b").to(SSC));
        for (int round = 1; round <= 3; round++) {
            int wanted = round;
            context.getRouteController().suspendRoute("a");
            template.sendBody("direct:in", Command.write("setpoint1", round));
            context.getRouteController().resumeRoute("a");
            next(images, image -> image.zone(1).setpoint().intValue() == wanted);
            context.getRouteController().stopRoute("a");
            assertThat(ssc.isOwned()).as("the producer still uses it").isTrue();
            assertThat(Threads.of(context)).isNotEmpty();
            context.getRouteController().stopRoute("b");
            assertThat(List.of(ssc.isOwned(), bus.isOpen())).containsOnly(false);
            await().until(() -> Threads.of(context).isEmpty());
            context.getRouteController().startRoute("a");
            context.getRouteController().startRoute("b");
        }
        assertThat(bus.violations()).isEmpty();
    }

    @Test
    void bridgeErrorHandlerAlsoHandsGoingOfflineToTheErrorHandler() throws Exception {
        MockEndpoint out = expectAtLeast(1);
        ssc.setConnected(false);
        RouteBuilder.addRoutes(context, routes -> {
            routes.onException(IOException.class)
                    .handled(true)
                    .setBody(routes.exceptionMessage())
                    .to(out);
            routes.from(SSC + "&bridgeErrorHandler=true&replyTimeout=50" + ONLY_NEWS)
                    .to("mock:images");
        });
        out.assertIsSatisfied();
        assertThat(out.getExchanges().get(0).getMessage().getBody(String.class)).contains("no reply from station 5");
        assertThat(getMockEndpoint("mock:images").getReceivedCounter()).isOne();
    }

    @Test
    void aRouteThatThrowsStillGetsTheNextImage() throws Exception {
        MockEndpoint out = expectAtLeast(3);
        RouteBuilder.addRoutes(
                context,
                routes -> routes.from(SSC + "&everyCycle=true")
                        .to(out)
                        .throwException(new IllegalStateException("expected")));
        out.assertIsSatisfied();
    }
}
