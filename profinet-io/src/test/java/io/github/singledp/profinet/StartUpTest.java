// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.profinet;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.Bytes;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedGateway.Habit;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartUpTest {
    private final Bench bench = new Bench();

    @AfterEach
    void nothingWasAgainstTheProtocol() {
        assertThat(bench.complaints()).isEmpty();
    }

    @Test
    void connectsWithinASecondAndSendsValidOutputsFromTheFirstFrame() {
        SimulatedGateway gateway = bench.gateway();
        Bench.Handler handler = bench.connect();
        bench.run(1000);
        assertThat(bench.applied).containsExactly(Bytes.of(1, 2));
        assertThat(handler.inputs).isNotEmpty().containsOnly(Bytes.of(1, 2));
        assertThat(handler.losses).isEmpty();
        assertThat(handler.connection.cycleTime()).hasMillis(32);
        assertThat(gateway.connections).containsExactly(Bench.MODULE);
    }

    @Test
    void connectsWithEveryCombinationOfHarmlessHabits() {
        List<Habit> habits = Habit.HARMLESS.stream().sorted().toList();
        for (int bits = 0; bits < 1 << habits.size(); bits++) {
            Bench fresh = new Bench();
            SimulatedGateway gateway = fresh.gateway();
            BitSet.valueOf(new long[] {bits}).stream().forEach(index -> gateway.habits.add(habits.get(index)));
            assertThat(fresh.awaitEcho(fresh.connect()).losses)
                    .as("%s", gateway.habits)
                    .isEmpty();
            assertThat(fresh.complaints()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RUN_BY_A_PLC      | run by another controller, such as a PLC
            SHARED_WITH_A_PLC | run by another controller, such as a PLC
            REFUSES_RECORD    | refused parameter record 77 (status DF80B800)
            FRAGMENTS         | it comes in fragments
            """)
    void aRefusalIsNamedAndNothingIsApplied(Habit habit, String reason) {
        SimulatedGateway gateway = bench.gateway(habit);
        Bench.Handler handler = bench.connect();
        bench.run(5000);
        assertThat(handler.losses).isNotEmpty().allMatch(loss -> loss.contains(reason));
        assertThat(bench.applied).isEmpty();
        gateway.habits.clear();
        bench.awaitEcho(handler);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWrongModuleIsNamedAndReleased(boolean toldLate) {
        SimulatedGateway gateway = toldLate ? bench.gateway(Habit.TELLS_DIFFERENCES_LATE) : bench.gateway();
        gateway.fixedModule = Bench.OTHER_MODULE;
        Bench.Handler handler = bench.connect();
        bench.run(1000);
        assertThat(handler.losses)
                .singleElement()
                .asString()
                .contains("slot 1 of the device has module 0x30011, not 0x20002");
        assertThat(handler.inputs).isEmpty();
        assertThat(handler.frames > 0).isEqualTo(toldLate);
        assertThat(gateway.ends).containsExactly(SimulatedGateway.RELEASED);
    }

    @Test
    void aDeviceThatNeverGetsReadyGivesNoInputs() {
        bench.gateway(Habit.NEVER_READY);
        Bench.Handler handler = bench.connect();
        bench.run(5000);
        assertThat(handler.delays).last().asString().contains("firewall lets in UDP port 34964");
        assertThat(handler.inputs).isEmpty();
    }

    @Test
    void aSilentRpcPortIsNamed() {
        bench.gateway();
        bench.network.fromHost = bytes -> bytes.unsigned(0) == 4 ? List.of() : List.of(bytes);
        Bench.Handler handler = bench.connect();
        bench.run(6000);
        assertThat(handler.losses).singleElement().asString().contains("no answer to Connect from 192.0.2.2");
        assertThat(handler.connection.retries()).isPositive();
    }

    @Test
    void anyOneLostOrDoubledPacketOfTheStartUpDoesNoHarm() {
        for (int copies : new int[] {0, 2}) {
            for (int victim = 0; victim < 24; victim++) {
                Bench fresh = new Bench();
                SimulatedGateway gateway = fresh.gateway(Habit.WAITS_FOR_OUTPUTS, Habit.OTHER_PORT);
                AtomicInteger countdown = new AtomicInteger(victim);
                fresh.network.fromHost =
                        bytes -> Collections.nCopies(countdown.getAndDecrement() == 0 ? copies : 1, bytes);
                fresh.network.towardHost = fresh.network.fromHost;
                Bench.Handler handler = fresh.awaitEcho(fresh.connect());
                fresh.run(3000);
                assertThat(handler.losses).isEmpty();
                assertThat(gateway.isExchanging()).isTrue();
                assertThat(gateway.connections).hasSize(1);
                assertThat(gateway.complaints).isEmpty();
            }
        }
    }

    @Test
    void afterAKillTheNextRunGetsTheDeviceOnceItsHoldTimeIsOver() {
        SimulatedGateway gateway = bench.gateway();
        bench.awaitEcho(bench.connect());
        bench.controller = new IoController(bench.network, bench.ticker, new Random(2));
        assertThat(bench.awaitEcho(bench.connect()).losses).containsOnly(Reasons.BUSY);
        assertThat(gateway.ends).containsExactly(SimulatedGateway.HOLD_TIME);
    }

    @Test
    void aFailingInterfaceIsNamedAndOpenedAgain() {
        bench.gateway();
        Bench.Handler handler = bench.awaitEcho(bench.connect());
        bench.network.failure = "sim0 is down";
        bench.run(3000);
        assertThat(handler.losses).containsOnly("sim0 is down");
        assertThat(handler.connection.release()).isNotDone();
        bench.run(20);
        assertThat(handler.connection.release()).isDone();
        bench.network.failure = null;
        bench.awaitEcho(bench.connect());
    }
}
