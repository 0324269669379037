// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.channel;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.Reason;
import io.github.singledp.dp.Bytes;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.control.clock.ReplyClock;
import io.github.singledp.internal.image.ZoneParameter;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParameterChannelTest {
    private static final Model SSC = Models.named("ssc");

    private final ReplyClock clock = new ReplyClock(Duration.ofMillis(250), Duration.ofSeconds(3));
    private final ParameterChannel channel = new ParameterChannel(SSC, clock);

    private static ZoneParameter target(int zone, String name) {
        return new ZoneParameter(zone, SSC.parameters().get(name));
    }

    @BeforeEach
    void open() {
        channel.inputs(Bytes.copyOf(new byte[8]));
        channel.inputs(channel.outputs());
    }

    /** The request without its sequence number. */
    private String request() {
        return channel.outputs().slice(1, 8).toString();
    }

    private void answer(String afterSequence) {
        channel.inputs(channel.outputs().slice(0, 1).concat(Bytes.hex(afterSequence)));
    }

    private static Reason reason(CompletableFuture<?> future) {
        return future.handle((value, failure) -> Refusal.behind(failure).reason())
                .getNow(null);
    }

    @ParameterizedTest
    @CsvSource({"00 e1 00, 225", "00 d7 00, 215", "00 e6 00, 230", "ff f0 00, -16", "00 16 01, 2.2", "00 16 ff, 2.2"})
    void theManualsReadExamples(String value, String expected) {
        CompletableFuture<BigDecimal> read = channel.read(target(1, "temperature"));
        assertThat(request()).isEqualTo("01 10 00 10 00 00 00");
        answer("01 10 00 10" + value);
        assertThat(read).isCompletedWithValue(new BigDecimal(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "1, xpHeating, 5.0, false, 01 20 00 40 00 32 01",
        "2, xpHeating, 5.0, false, 02 20 00 40 00 32 01",
        "1, setpoint1, 200, true, 01 21 00 21 00 c8 00",
        "1, rampRising, 2.2, false, 01 20 00 2f 00 16 01",
        "1, alarm1Value, -16, false, 01 20 00 38 ff f0 00"
    })
    void theManualsWriteExamplesAreReplacedByAReadOnceAnswered(
            int zone, String name, BigDecimal value, boolean store, String bytes) {
        CompletableFuture<BigDecimal> written = channel.write(target(zone, name), value, store, () -> {});
        assertThat(request()).isEqualTo(bytes);
        answer(bytes.substring(0, 8) + "00 00 00 00");
        assertThat(written).isCompletedWithValue(value);
        assertThat(request()).isEqualTo("01 10 00 10 00 00 00");
    }

    @ParameterizedTest
    @CsvSource({
        "03, NOT_REMOTE",
        "04, OUT_OF_RANGE",
        "05, INVALID_COMMAND",
        "06, READ_ONLY",
        "08, UNKNOWN_PARAMETER",
        "09, NOT_POSSIBLE",
        "fe, DEVICE_ERROR",
        "ff, DEVICE_ERROR",
        "40, DEVICE_ERROR"
    })
    void everyErrorCodeHasItsReason(String code, Reason reason) {
        CompletableFuture<BigDecimal> written = channel.write(target(1, "xpHeating"), BigDecimal.ONE, false, () -> {});
        answer("01 20 00" + code + "00 00 00");
        assertThat(reason(written)).isEqualTo(reason);
    }

    @Test
    void anAnswerLeftByAnEarlierMasterIsNeverTaken() {
        for (int left = 0; left < 256; left++) {
            ParameterChannel fresh = new ParameterChannel(SSC, clock);
            CompletableFuture<BigDecimal> written =
                    fresh.write(target(1, "xpHeating"), BigDecimal.ONE, false, () -> {});
            Bytes old = Bytes.of(left, 1, 0x20, 0, 0, 0, 0, 0);
            for (int cycle = 0; cycle < 3; cycle++) {
                assertThat(fresh.outputs().unsigned(2))
                        .as("only a read until the controller answers")
                        .isEqualTo(0x10);
                fresh.inputs(old);
            }
            Bytes opening = fresh.outputs();
            fresh.inputs(opening);
            assertThat(fresh.outputs().unsigned(2)).isEqualTo(0x20);
            fresh.inputs(opening.slice(0, 1).concat(old.slice(1, 8)));
            assertThat(written).isNotDone();
        }
    }

    @Test
    void aRequestThatTimesOutIsTakenBack() {
        CompletableFuture<BigDecimal> written = channel.write(target(1, "xpHeating"), BigDecimal.ONE, true, () -> {});
        for (int second = 0; second < 20; second++) {
            assertThat(request()).startsWith("01 21");
            clock.setTime(TimeUnit.SECONDS.toNanos(second));
            clock.countReply();
            channel.inputs(Bytes.copyOf(new byte[8]));
        }
        assertThat(reason(written)).isEqualTo(Reason.TIMEOUT);
        assertThat(request()).startsWith("01 10");
    }
}
