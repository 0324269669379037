// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.camel;

import static io.github.singledp.testing.Patience.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Command;
import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Reason;
import io.github.singledp.verification.CapturedLog;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import org.apache.camel.AsyncProducer;
import org.apache.camel.Exchange;
import org.apache.camel.health.HealthCheck;
import org.apache.camel.health.HealthCheckHelper;
import org.junit.jupiter.api.Test;

class BusThreadTest extends SimulatorTestSupport {
    @Test
    void afterAnErrorImagesAreOfflineCommandsFailAndHealthIsDown() throws Exception {
        BlockingQueue<ProcessImage> images = consume("a", SSC);
        next(images, image -> image.quality() == Quality.GOOD);
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> queued = new CompletableFuture<>();
        adapter.interference = () -> {
            held.complete(null);
            queued.join();
            throw new UnsatisfiedLinkError("planted");
        };
        held.join();
        AsyncProducer producer =
                context.getEndpoint(SSC + "&throwExceptionOnFailure=false").createAsyncProducer();
        producer.start();
        Exchange exchange = producer.getEndpoint().createExchange();
        exchange.getMessage().setBody(Command.write("on", false));
        CompletableFuture<Exchange> waiting = producer.processAsync(exchange);
        queued.complete(null);

        assertThat(waiting.join().getMessage().getBody(CommandResult.class).reason())
                .isEqualTo(Reason.OFFLINE);
        assertThat(next(images, image -> String.valueOf(image.reason()).contains("restart the program"))
                        .reason())
                .contains("planted");
        assertThat(consume("late", SSC).take().quality()).isEqualTo(Quality.OFFLINE);
        assertThat(List.of(HealthCheckHelper.invokeReadiness(context), HealthCheckHelper.invokeLiveness(context)))
                .allSatisfy(results -> assertThat(results)
                        .anyMatch(result -> result.getCheck().getId().equals("singledp:sim:5")
                                && result.getState() == HealthCheck.State.DOWN));

        adapter.interference = () -> {};
        producer.stop();
        context.getRouteController().stopAllRoutes();
        context.getRouteController().startRoute("a");
        next(images, image -> image.quality() == Quality.GOOD);
    }

    @Test
    void theLogNamesTheController() throws Exception {
        try (CapturedLog captured = new CapturedLog()) {
            template.sendBody(SSC + "&name=RAW(Mould {} %s)", Command.write("on", false));
            await().until(() -> captured.text().contains("Mould {} %s (ssc 5 on sim): write on=false zone 1: ok"));
            assertThat(captured.text()).contains("Mould {} %s (ssc 5 on sim): online");
        }
    }
}
