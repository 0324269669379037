// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExchangeTest {
    private static final Bytes ZEROS = Bytes.of(0, 0);

    private final Bench bench = new Bench();
    private final SimulatedGateway gateway = bench.gateway();
    private final Bench.Handler handler = bench.awaitEcho(bench.connect());

    @AfterEach
    void nothingWasAgainstTheProtocol() {
        assertThat(bench.complaints()).isEmpty();
    }

    @Test
    void outputsGoOutEveryCycleEvenWithoutInputs() {
        bench.network.towardHost = bytes -> List.of();
        int before = handler.frames;
        bench.run(1600);
        assertThat(handler.frames - before).isEqualTo(50);
        assertThat(handler.losses).isEmpty();
    }

    @Test
    void nullOutputsAreMarkedBadWhileInputsGoOn() {
        handler.outputs = null;
        bench.run(5000);
        assertThat(gateway.validOutputs()).isNull();
        assertThat(handler.inputs).endsWith(ZEROS);
        assertThat(handler.losses).isEmpty();
    }

    @Test
    void aStallWithinTheHoldTimeCostsNothing() {
        bench.stall(1800);
        handler.inputs.clear();
        bench.controller.step();
        assertThat(handler.inputs).hasSize(1);
        assertThat(bench.awaitEcho(handler).losses).isEmpty();
        assertThat(bench.applied).doesNotContain(ZEROS);
    }

    @Test
    void afterALongerStallTheWaitingInputsAreDropped() {
        bench.network.towardHost = bytes -> bytes.unsigned16(14) == 0xFE01 ? List.of() : List.of(bytes);
        bench.stall(5000);
        handler.inputs.clear();
        bench.controller.step();
        assertThat(handler.inputs).isEmpty();
        assertThat(handler.losses).singleElement().asString().contains("this program sent nothing");
        bench.awaitEcho(handler);
    }

    @ParameterizedTest
    @CsvSource({"0x35, true", "0x31, false", "0x34, false", "0xB5, false"})
    void aFrozenCounterAndInvalidFramesCountAsSilence(int dataStatus, boolean frozen) {
        gateway.dataStatus = dataStatus;
        gateway.counterFrozen = frozen;
        bench.run(100);
        handler.inputs.clear();
        bench.run(2100);
        assertThat(handler.inputs).isEmpty();
        assertThat(handler.losses).singleElement().asString().contains("hold time of 1888 ms");
        assertThat(handler.connection.timeouts()).isOne();
        assertThat(gateway.ends).containsExactly(SimulatedGateway.ABORTED);
    }

    @Test
    void inputsThatAreMarkedBadAreALossAtOnceButKeepTheConnection() {
        bench.backendAnswers = false;
        bench.run(50);
        assertThat(handler.losses).containsExactly(Reasons.INPUTS_INVALID);
        handler.inputs.clear();
        bench.run(5000);
        assertThat(handler.inputs).isEmpty();
        assertThat(handler.delays).containsOnly(Reasons.INPUTS_INVALID);
        bench.backendAnswers = true;
        bench.awaitEcho(handler);
        assertThat(gateway.connections).hasSize(1);
    }

    @Test
    void aShortGapInValidInputsIsSeenEvenDuringAStall() {
        gateway.dataStatus = 0x25;
        bench.stall(40);
        gateway.dataStatus = 0x35;
        bench.stall(100);
        assertThat(bench.awaitEcho(handler).losses).containsExactly(Reasons.INPUTS_INVALID);
    }

    @Test
    void inputsDoNotCountWhileTheDeviceRefusesOurOutputs() {
        gateway.takesOutputs = false;
        bench.run(100);
        handler.inputs.clear();
        bench.run(3000);
        assertThat(handler.inputs).isEmpty();
        assertThat(handler.losses).containsExactly(Reasons.OUTPUTS_REFUSED);
    }

    @Test
    void anErrorPduEndsTheConnectionAtOnce() {
        gateway.abort(0x24);
        bench.run(10);
        assertThat(handler.losses).singleElement().asString().contains("100 Mbit/s full duplex, status CF81FD24");
        assertThat(handler.connection.cycleTime()).isZero();
        bench.awaitEcho(handler);
    }

    @Test
    void aDiagnosisIsShownWhileItLastsAndStopsNothing() {
        gateway.dataStatus = 0x15;
        gateway.raiseAlarm(0x01, 5);
        bench.awaitEcho(handler);
        assertThat(handler.connection.diagnosis()).isEqualTo("slot 1: diagnosis, channel error 0x0005");
        gateway.dataStatus = 0x35;
        bench.awaitEcho(handler);
        assertThat(handler.connection.diagnosis()).isNull();
        assertThat(handler.losses).isEmpty();
    }

    @Test
    void alarmsAreAcknowledgedPastTheWrapOfTheirNumbersAndDespiteLosses() {
        AtomicInteger pdus = new AtomicInteger();
        bench.network.fromHost = bytes -> {
            boolean alarm = bytes.unsigned16(14) == 0xFE01 || bytes.unsigned16(18) == 0xFE01;
            return alarm && pdus.incrementAndGet() < 200 && pdus.get() % 7 == 0 ? List.of() : List.of(bytes);
        };
        bench.network.towardHost = bench.network.fromHost;
        IntStream.range(0, 0x8010).forEach(count -> gateway.raiseAlarm(0x02, 0));
        bench.run(300_000);
        assertThat(gateway.acknowledgedAlarms).isEqualTo(0x8010);
        assertThat(handler.losses).isEmpty();
    }

    @Test
    void anAcknowledgementThatIsNeverConfirmedEndsTheConnection() {
        bench.network.towardHost =
                bytes -> bytes.unsigned16(14) == 0xFE01 && bytes.unsigned(20) == 0x13 ? List.of() : List.of(bytes);
        gateway.raiseAlarm(0x01, 5);
        bench.run(2200);
        assertThat(handler.losses).containsExactly(Reasons.ALARM_UNCONFIRMED);
        assertThat(handler.connection.retries()).isEqualTo(3);
    }

    @Test
    void aPluggedSubmoduleGetsANewStartUp() {
        gateway.raiseAlarm(0x04, 0);
        bench.run(20);
        assertThat(bench.awaitEcho(handler).losses).singleElement().asString().contains("submodule plugged");
        assertThat(gateway.connections).hasSize(2);
    }

    @Test
    void theLastOutputsAreAppliedBeforeTheRelease() {
        handler.lastOutputs = Bytes.of(9, 9);
        CompletableFuture<Void> released = handler.connection.release();
        bench.run(200);
        long sent = bench.network.sent();
        bench.run(3000);
        assertThat(released).isDone();
        assertThat(bench.applied).endsWith(Bytes.of(9, 9), ZEROS);
        assertThat(gateway.ends).containsExactly(SimulatedGateway.RELEASED);
        assertThat(handler.losses).isEmpty();
        assertThat(bench.network.sent()).isEqualTo(sent);
    }

    @Test
    void aReleaseEndsEvenWithoutAnAnswer() {
        bench.network.fromHost = bytes -> List.of();
        CompletableFuture<Void> released = handler.connection.release();
        bench.run(1100);
        assertThat(released).isDone();
    }

    @Test
    void aHandlersExceptionCostsItsOwnConnectionAlone() {
        bench.gateway("other", SimulatedNetwork.address(3));
        Bench.Handler other = bench.awaitEcho(bench.connect("other", null));
        handler.onInputs = () -> {
            handler.onInputs = () -> {};
            throw new IllegalStateException("planted");
        };
        bench.run(100);
        assertThat(handler.losses).singleElement().asString().contains("internal error", "planted");
        bench.awaitEcho(handler);
        assertThat(other.losses).isEmpty();
    }

    @Test
    void manyGatewaysKeepTheirDataApartAndFailAlone() {
        List<Bench.Handler> handlers = new ArrayList<>();
        for (int number = 10; number < 42; number++) {
            bench.gateway("gw" + number, SimulatedNetwork.address(number));
            handlers.add(bench.connect("gw" + number, null));
            handlers.get(number - 10).outputs = Bytes.of(number, number);
        }
        gateway.powerCycle();
        bench.run(5000);
        assertThat(handler.losses).hasSize(1);
        assertThat(handlers).allSatisfy(each -> {
            assertThat(each.inputs).hasSizeGreaterThan(130).containsOnly(each.outputs);
            assertThat(each.losses).isEmpty();
        });
    }
}
