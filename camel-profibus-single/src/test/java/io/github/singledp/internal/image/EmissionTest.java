// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.ProcessImage;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.Parameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmissionTest {
    private final VirtualTicker ticker = new VirtualTicker();
    private final List<Runnable> logLines = new ArrayList<>();
    private final Publisher publisher = new Publisher(
            5, "ssc", ticker, () -> Instant.EPOCH.plusNanos(ticker.nanos()), new StateLog("test", logLines::add));
    private final List<String> emitted = new ArrayList<>();
    private final Map<ZoneParameter, Optional<BigDecimal>> parameters = new HashMap<>();

    private void subscribe(String deadband, boolean everyCycle, Parameter... polled) {
        EmitPolicy policy = new EmitPolicy(
                Duration.ofSeconds(1), new BigDecimal(deadband), Duration.ofSeconds(10), everyCycle, List.of(polled));
        publisher.subscribe(new Subscription(
                policy,
                (image, news) -> emitted.add(ticker.nanos() / 1_000_000 + " "
                        + (image.zones().isEmpty()
                                ? image.reason()
                                : image.zone(1).temperature()))));
    }

    private void sends(String temperature, String... alarms) {
        ZoneState.Status status = new ZoneState.Status(BigDecimal.TEN, Map.of(), false, true, null, List.of(alarms), 0);
        publisher.publish(
                List.of(new ZoneState(status, Map.of(Measurement.TEMPERATURE, new BigDecimal(temperature)))),
                Map.copyOf(parameters),
                ticker.nanos());
    }

    private void until(int millis) {
        while (ticker.nanos() < millis * 1_000_000L) {
            ticker.sleepUntil(ticker.nanos() + 100_000_000);
            publisher.tick(ticker.nanos());
        }
    }

    @Test
    void measuredValuesWaitForTheIntervalAndNewsDoesNot() {
        subscribe("0", false);
        sends("50");
        until(100);
        sends("51");
        sends("52");
        until(1200);
        sends("53", "pump");
        sends("53");
        publisher.offline("gone", ticker.nanos());
        publisher.offline("gone", ticker.nanos());
        until(12_000);
        assertThat(emitted).containsExactly("0 50", "1000 52", "1200 53", "1200 53", "1200 gone", "11200 gone");
    }

    @Test
    void aSlowDriftPassesTheDeadbandAndTheHeartbeatCarriesTheNewestValue() {
        subscribe("0.5", false);
        for (String temperature : List.of("50.0", "50.3", "50.5", "50.6", "50.7")) {
            sends(temperature);
            until((int) (ticker.nanos() / 1_000_000) + 2000);
        }
        until(17_000);
        assertThat(emitted).containsExactly("0 50.0", "6000 50.6", "16000 50.7");
    }

    @ParameterizedTest
    @CsvSource({"true, 4", "false, 1"})
    void anUnchangedImageGoesOutOnlyWithEveryCycle(boolean everyCycle, int images) {
        subscribe("0", everyCycle);
        sends("50");
        IntStream.range(0, 3).forEach(cycle -> publisher.confirm(ticker.nanos()));
        until(2000);
        assertThat(emitted).hasSize(images);
    }

    @Test
    void anImagesTimeIsThatOfTheLastReply() {
        sends("50");
        until(3000);
        publisher.confirm(ticker.nanos());
        until(5000);
        assertThat(publisher.newest().time()).isEqualTo(Instant.ofEpochSecond(3));
    }

    @ParameterizedTest
    @CsvSource({"true, 900 50", "false, 1000 50"})
    void theFirstImageWaitsASecondForItsParameters(boolean theyCome, String image) {
        Parameter polled = Models.named("ssc").parameters().find("xpHeating").orElseThrow();
        subscribe("0", false, polled);
        sends("50");
        until(900);
        if (theyCome) {
            parameters.put(new ZoneParameter(1, polled), Optional.of(BigDecimal.ONE));
            sends("50");
        }
        until(1500);
        assertThat(emitted).containsExactly(image);
    }

    @Test
    void aFlappingStationDoesNotFloodTheLog() {
        for (int flap = 0; flap < 100; flap++) {
            sends("50");
            publisher.offline("gone", ticker.nanos());
        }
        until(61_000);
        assertThat(logLines).as("ten lines and a summary").hasSize(11);
    }

    @Test
    void aBacklogKeepsNewsInOrderCollapsesTheRestAndCountsItsLoss() {
        Backlog<ProcessImage> backlog = new Backlog<>(4, false);
        Consumer<String> add = name ->
                backlog.add(ProcessImage.offline(5, "ssc", Instant.EPOCH, name), Character.isUpperCase(name.charAt(0)));
        Stream.of("A", "b", "c", "D", "E", "f", "g").forEach(add);
        assertThat(backlog.takeDropped()).isZero();
        Stream.of("H", "I", "j").forEach(add);
        assertThat(Stream.generate(backlog::poll).takeWhile(Objects::nonNull).map(ProcessImage::reason))
                .containsExactly("E", "H", "I", "j");
        assertThat(backlog.takeDropped()).isEqualTo(2);
    }
}
