// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.Survey;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.FunctionCode;
import io.github.singledp.dp.telegram.Service;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class SurveyTest {
    private static final BaudRate RATE = new BaudRate(93_750);

    private final VirtualTicker ticker = new VirtualTicker();
    private final SimulatedBus bus = new SimulatedBus(RATE, ticker);

    @Test
    void findsEveryAddressEvenOurOwnAndClaimsNone() throws IOException {
        bus.setFaults(new LineFaults(true, Duration.ofMillis(16), 8, 0, 0, 0), 1);
        List<SimulatedController> free = List.of(bus.add(0, "ssc", 1), bus.add(1, "sbc", 1), bus.add(125, "r4000", 4));
        bus.add(7, "r2400", 2).lockTo(3);
        AtomicInteger progress = new AtomicInteger();
        Survey survey = Survey.take(bus, BusSettings.of(RATE), ticker, progress::set);
        assertThat(survey.stations()).extracting(Survey.Found::address).containsExactly(0, 1, 7, 125);
        assertThat(survey.stations()).extracting(Survey.Found::master).containsExactly(null, null, 3, null);
        assertThat(survey.stations().get(3).lengths()).isEqualTo(new IoLengths(12, 18));
        assertThat(survey.stations().get(3).diagnosis().identNumber())
                .isEqualTo(free.get(2).identNumber());
        assertThat(free).noneMatch(SimulatedController::isOwned);
        assertThat(progress).hasValue(Survey.STEPS);
        assertThat(bus.violations()).isEmpty();
    }

    @Test
    void namesTheAddressesThatAnswerWithGarbage() throws IOException {
        bus.add(9, "ssc", 1);
        bus.setFaults(new LineFaults(false, Duration.ZERO, 99, 0, 1, 0), 1);
        Survey survey = Survey.take(bus, BusSettings.of(RATE), ticker, step -> {});
        assertThat(survey.stations()).isEmpty();
        assertThat(survey.garbled()).containsExactly(9);
    }

    @Test
    void besideAnotherMasterItOnlyListens() throws IOException {
        Frame request = Frame.request(9, 3, 0x5D, Service.DATA_EXCHANGE, Bytes.of(0, 0, 0));
        Bytes exchange = request.encode()
                .concat(request.reply(FunctionCode.DATA, Bytes.copyOf(new byte[17]))
                        .encode());
        Line plc = new Line() {
            @Override
            public void write(Bytes bytes) {
                throw new AssertionError("sent " + bytes);
            }

            @Override
            public Received read(long deadline) {
                ticker.sleepUntil(ticker.nanos() + RATE.characterNanos(exchange.length()));
                return new Received(exchange, ticker.nanos());
            }

            @Override
            public void close() {}
        };
        Survey survey = Survey.take(() -> plc, BusSettings.of(RATE), ticker, step -> {});
        assertThat(survey.obstacle().kind()).isEqualTo(Fault.Kind.OTHER_MASTER);
        assertThat(survey.stations()).containsExactly(new Survey.Found(9, null, 3, null, new IoLengths(3, 17)));
    }
}
