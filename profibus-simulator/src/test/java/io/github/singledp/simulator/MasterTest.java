// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.IoLengths;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.gsd.Gsd;
import io.github.singledp.dp.gsd.GsdModule;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Device;
import io.github.singledp.dp.master.Fault;
import io.github.singledp.dp.master.Fault.Kind;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.dp.master.StationStatistics;
import io.github.singledp.dp.telegram.Diagnosis;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.dp.telegram.Frame;
import io.github.singledp.dp.telegram.Service;
import io.github.singledp.dp.telegram.SlaveParameters;
import io.github.singledp.dp.telegram.TelegramParser;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The master against simulated slaves, in virtual time. */
class MasterTest {
    private static final BaudRate RATE = new BaudRate(187_500);
    private static final Duration HEALING = Duration.ofSeconds(2);

    private final VirtualTicker ticker = new VirtualTicker();
    private final SimulatedBus bus = new SimulatedBus(RATE, ticker);
    private final List<Frame> sent = new ArrayList<>();
    private Bytes afterNextWrite;
    private Service unheard;
    private Master master = master(BusSettings.of(RATE));

    /** Runs the parameter module, and asks it nothing. */
    private static final class Probe implements Device {
        final List<Fault> faults = new ArrayList<>();
        StationStatistics statistics;
        boolean online;

        @Override
        public IoLengths module() {
            return new IoLengths(8, 8);
        }

        @Override
        public void prepare(long now) {}

        @Override
        public Bytes outputs(long now) {
            return Bytes.copyOf(new byte[8]);
        }

        @Override
        public void inputs(Bytes inputs, long now) {
            online = true;
        }

        @Override
        public void inputsRefused(long now) {}

        @Override
        public void delayed(Fault fault, long now) {
            lost(fault, now);
        }

        @Override
        public void lost(Fault fault, long now) {
            online = false;
            faults.add(fault);
        }

        @Override
        public void tick(long now) {}

        @Override
        public boolean isHurried() {
            return false;
        }

        @Override
        public Bytes leave(long now) {
            return outputs(now);
        }
    }

    private Master master(BusSettings settings) {
        return new Master(() -> recording(bus.open()), settings, ticker);
    }

    private Master withoutCycleTime() {
        return master(new BusSettings(RATE, 1, Duration.ofMillis(50), 3, null, Duration.ZERO, Duration.ZERO, 11));
    }

    private Line recording(Line line) {
        return new Line() {
            @Override
            public void write(Bytes bytes) throws IOException {
                TelegramParser parser = new TelegramParser();
                parser.feed(bytes);
                Frame frame = (Frame) parser.next();
                sent.add(frame);
                if (frame.service() != unheard) {
                    line.write(bytes);
                }
            }

            @Override
            public Received read(long deadline) throws IOException {
                if (afterNextWrite == null || deadline <= ticker.nanos()) {
                    return line.read(deadline);
                }
                Received late = new Received(afterNextWrite, ticker.nanos());
                afterNextWrite = null;
                return late;
            }

            @Override
            public void close() {
                line.close();
            }
        };
    }

    private Probe attach(StationSettings station) {
        Probe probe = new Probe();
        probe.statistics = master.attach(station, probe);
        return probe;
    }

    private Probe present(int address) {
        bus.add(address, "ssc", 1);
        return attach(StationSettings.withoutGsd(address));
    }

    private void run(Duration time) {
        for (long end = ticker.nanos() + time.toNanos(); ticker.nanos() < end; ) {
            master.step();
        }
    }

    private List<String> sentServices() {
        return sent.stream()
                .map(frame -> "%s %02X".formatted(frame.service(), frame.control()))
                .toList();
    }

    @AfterEach
    void theMasterKeptToTheProtocol() {
        assertThat(bus.violations()).isEmpty();
        assertThat(sent).noneMatch(frame -> frame.service() == Service.GLOBAL_CONTROL);
    }

    @Test
    void startsUpInTheStandardOrderAndReleasesTheStation() {
        present(5);
        run(Duration.ofSeconds(1));
        assertThat(sentServices())
                .startsWith(
                        "FDL_Status 49",
                        "Slave_Diag 6D",
                        "Get_Cfg 5D",
                        "Set_Prm 7D",
                        "Chk_Cfg 5D",
                        "Slave_Diag 7D",
                        "Data_Exchange 5D",
                        "Data_Exchange 7D");
        CompletableFuture<Void> detached = master.detach(5);
        run(Duration.ofSeconds(1));
        assertThat(detached).isCompleted();
        assertThat(sentServices()).endsWith("Data_Exchange 6D", "Set_Prm 5D");
        assertThat(bus.add(5, "ssc", 1).isOwned()).isFalse();
    }

    @Test
    void aLeavingStationDoesNotWaitForItsTurn() {
        IntStream.range(2, 100).forEach(this::present);
        run(Duration.ofSeconds(5));
        CompletableFuture<Void> detached = master.detach(50);
        master.step();
        master.step();
        assertThat(detached).isCompleted();
    }

    @Test
    void aRetryRepeatsTheTelegramAndItsFrameCount() {
        Probe probe = present(5);
        run(Duration.ofSeconds(1));
        sent.clear();
        bus.add(5, "ssc", 1).setConnected(false);
        run(Duration.ofMillis(400));
        assertThat(sent.subList(0, 4)).containsOnly(sent.get(0));
        assertThat(sent.get(4)).isNotEqualTo(sent.get(0));
        assertThat(probe.statistics.retries()).isEqualTo(3);
    }

    @Test
    void aStationThatHearsUsButIsNotHeardIsReleased() {
        present(5);
        run(Duration.ofSeconds(1));
        bus.setFaults(new LineFaults(false, Duration.ZERO, 99, 0, 1, 0), 1);
        run(HEALING);
        assertThat(bus.add(5, "ssc", 1).isOwned()).isFalse();
    }

    @Test
    void sendsTheBytesOfTheGsdFile() {
        int ident = bus.add(5, "ssc", 1).identNumber();
        GsdModule module = new GsdModule("m", Bytes.of(0xB7), new IoLengths(8, 8), Bytes.of(3));
        Gsd gsd = new Gsd("", "", ident, Map.of(), Duration.ofMillis(100), Bytes.of(1, 2), List.of(module));
        Probe probe = attach(new StationSettings(5, gsd, gsd.modules()));
        run(Duration.ofSeconds(2));
        assertThat(SlaveParameters.decode(sent.get(2).data()).userData()).isEqualTo(Bytes.of(1, 2, 3));
        assertThat(sent.get(3).data()).isEqualTo(Bytes.of(0xB7));
        assertThat(probe.statistics.exchanges())
                .as("kept to the minimum slave interval")
                .isBetween(5L, 17L);
    }

    @Test
    void aWrongIdentIsReportedAndTheStationLeftAlone() {
        bus.add(5, "ssc", 1);
        Probe probe = attach(new StationSettings(
                5, new Gsd("", "", 0x1234, Map.of(), Duration.ZERO, Bytes.EMPTY, List.of()), List.of()));
        run(Duration.ofSeconds(3));
        assertThat(probe.faults).isNotEmpty().allMatch(fault -> fault.message().contains("the GSD file is for 0x1234"));
        assertThat(sent).noneMatch(frame -> frame.service() == Service.SET_PARAMETERS);
    }

    static Stream<Arguments> stationFaults() {
        return Stream.of(
                fault(Kind.SILENCE, device -> device.setConnected(false)),
                fault(Kind.LOCKED, device -> device.lockTo(3)),
                fault(Kind.STATIC_DIAGNOSIS, device -> device.forceDiagnosis(Set.of(Flag.STATIC_DIAGNOSIS))),
                fault(Kind.NOT_READY, device -> device.forceDiagnosis(Set.of(Flag.NOT_READY))),
                fault(Kind.PARAMETERS_REFUSED, device -> device.forceDiagnosis(Set.of(Flag.PARAMETER_FAULT))),
                fault(Kind.CONFIG_REFUSED, device -> device.forceDiagnosis(Set.of(Flag.CONFIG_FAULT))));
    }

    private static Arguments fault(Kind kind, Consumer<SimulatedController> cause) {
        return Arguments.of(kind, cause);
    }

    @ParameterizedTest
    @MethodSource("stationFaults")
    void aStationsFaultHasItsOwnReasonSparesTheOthersAndHeals(Kind kind, Consumer<SimulatedController> cause) {
        Probe victim = present(5);
        Probe other = present(6);
        SimulatedController device = bus.add(5, "ssc", 1);
        run(Duration.ofSeconds(1));
        cause.accept(device);
        sent.clear();
        run(Duration.ofSeconds(15));
        assertThat(victim.online).isFalse();
        assertThat(victim.faults).last().extracting(Fault::kind).isEqualTo(kind);
        assertThat(sent.stream().filter(frame -> frame.destination() == 5))
                .as("no spinning")
                .hasSizeLessThan(15 * 100);
        device.setConnected(true);
        device.forceDiagnosis(Set.of());
        device.powerCycle();
        run(HEALING);
        assertThat(victim.online).isTrue();
        assertThat(other.faults).isEmpty();
    }

    @Test
    void tellsAPowerCycleFromAnExpiredWatchdog() {
        Probe probe = present(5);
        run(Duration.ofSeconds(1));
        bus.add(5, "ssc", 1).powerCycle();
        run(HEALING);
        ticker.sleepUntil(ticker.nanos() + Duration.ofSeconds(3).toNanos());
        run(HEALING);
        assertThat(probe.faults).extracting(Fault::kind).containsExactly(Kind.LEFT_DATA_EXCHANGE, Kind.WATCHDOG);
        assertThat(probe.online).isTrue();
    }

    @Test
    void fetchesAnAnnouncedDiagnosisWithoutLosingTheStation() {
        Probe probe = present(5);
        run(Duration.ofSeconds(1));
        bus.add(5, "ssc", 1).forceDiagnosis(Set.of(Flag.EXTENDED_DIAGNOSIS));
        run(Duration.ofMillis(100));
        assertThat(probe.statistics.diagnosis().toString()).contains("Ext_Diag");
        assertThat(probe.faults).isEmpty();
    }

    @Test
    void tellsGarbageFromSilence() {
        Probe probe = present(5);
        bus.setFaults(new LineFaults(true, Duration.ZERO, 99, 0, 1, 0), 1);
        Probe absent = attach(StationSettings.withoutGsd(6));
        run(Duration.ofSeconds(3));
        assertThat(probe.faults).extracting(Fault::kind).containsOnly(Kind.GARBAGE);
        assertThat(absent.faults).extracting(Fault::kind).containsOnly(Kind.SILENCE);
    }

    @Test
    void holdsOnAnEchoingUsbAdapterThatDeliversLateAndInPieces() {
        bus.setFaults(new LineFaults(true, Duration.ofMillis(16), 3, 0, 0, 0), 1);
        Probe probe = present(5);
        run(Duration.ofSeconds(5));
        assertThat(probe.statistics.exchanges()).isGreaterThan(100);
        assertThat(probe.statistics.retries()).isZero();
    }

    @Test
    void neverSendsIntoAReplyHoweverLateEarlierOnesCome() {
        master = withoutCycleTime();
        Probe probe = present(5);
        bus.setFaults(new LineFaults(false, Duration.ZERO, 99, 0.1, 0.1, 0.1), 1);
        run(Duration.ofHours(1));
        assertThat(probe.statistics.timeouts()).isGreaterThan(1000);
    }

    @Test
    void aLateAcknowledgementIsNotTakenForAnotherStationsReply() {
        master = withoutCycleTime();
        Probe probe = present(5);
        run(Duration.ofSeconds(1));
        afterNextWrite = Bytes.of(0xE5);
        run(Duration.ofSeconds(1));
        assertThat(probe.faults).isEmpty();
    }

    @Test
    void waitsForAMissingPortAndSurvivesUnplugging() {
        Probe probe = present(5);
        for (int round = 0; round < 2; round++) {
            bus.setPlugged(false);
            run(Duration.ofSeconds(5));
            assertThat(probe.faults).last().extracting(Fault::kind).isEqualTo(Kind.PORT);
            bus.setPlugged(true);
            run(HEALING);
            assertThat(probe.online).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dc 03 03", "10 20 03 49 6c 16", "10 20 01 49 6a 16"})
    void yieldsToAnotherMasterEvenAtOurAddress(String foreign) {
        Probe probe = present(5);
        run(Duration.ofSeconds(1));
        for (int i = 0; i < 100; i++) {
            if (i == 3) {
                sent.clear();
            }
            bus.inject(Bytes.hex(foreign));
            run(Duration.ofMillis(30));
        }
        assertThat(sent).isEmpty();
        assertThat(probe.faults).extracting(Fault::kind).containsOnly(Kind.OTHER_MASTER);
        run(HEALING);
        assertThat(probe.online).isTrue();
    }

    @Test
    void sendsNothingIntoTrafficAtAnotherBaudRate() {
        Probe probe = present(5);
        for (int i = 0; i < 100; i++) {
            run(Duration.ofMillis(30));
            bus.inject(Bytes.hex("e7 a7 da"));
        }
        assertThat(sent).isEmpty();
        assertThat(probe.faults).extracting(Fault::kind).containsOnly(Kind.NOISE);
    }

    @Test
    void manyStationsDyingAtOnceDoNotStarveTheRest() {
        List<Probe> probes = IntStream.range(2, 42).mapToObj(this::present).toList();
        run(Duration.ofSeconds(3));
        IntStream.range(3, 42).forEach(address -> bus.add(address, "ssc", 1).setConnected(false));
        run(Duration.ofSeconds(30));
        assertThat(probes.get(0).faults).isEmpty();
        assertThat(probes.stream().filter(probe -> probe.online)).hasSize(1);
        IntStream.range(3, 42).forEach(address -> bus.add(address, "ssc", 1).setConnected(true));
        run(HEALING);
        assertThat(probes).allMatch(probe -> probe.online);
    }

    @Test
    void withoutACycleTimeTheWireIsNeverIdleForLongerThanItMust() {
        master = withoutCycleTime();
        Probe probe = present(5);
        run(Duration.ofSeconds(1));
        long before = probe.statistics.exchanges();
        run(Duration.ofNanos(RATE.bitNanos(1000 * ((17 + 14) * 11 + 11 + 33))));
        assertThat(probe.statistics.exchanges() - before).isEqualTo(1000);
    }

    @Test
    void eightDataBytesGoOutWithAVariableLength() {
        present(5);
        run(Duration.ofSeconds(1));
        assertThat(sent.get(sent.size() - 1).encode().toString()).startsWith("68 0b 0b 68");
    }

    @Test
    void triesOtherSpellingsAndTheDpv1BytesAndRemembersWhatWorked() {
        Probe probe = present(5);
        SimulatedController device = bus.add(5, "ssc", 1);
        device.setHabits(
                Set.of(Habit.COMPARES_CONFIG_EXACTLY, Habit.NEEDS_DPV1_STATUS, Habit.IGNORES_OPTIONAL_SERVICES));
        run(Duration.ofSeconds(3));
        assertThat(probe.online).isTrue();
        assertThat(probe.faults).isEmpty();

        device.powerCycle();
        sent.clear();
        run(HEALING);
        assertThat(sent)
                .filteredOn(frame -> frame.service() == Service.CHECK_CONFIG)
                .extracting(Frame::data)
                .containsExactly(Bytes.of(0xB7));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void findsAChipThatSearchesForTheBaudRate(boolean besideAnother) {
        if (besideAnother) {
            present(6);
        }
        Probe probe = present(5);
        bus.add(5, "ssc", 1).setHabits(Set.of(Habit.SEARCHES_BAUD_RATE));
        run(Duration.ofSeconds(besideAnother ? 10 : 3));
        assertThat(probe.online).isTrue();
    }

    @Test
    void probesOnABusyBusKeepNoSteadyPace() {
        master = withoutCycleTime();
        present(6);
        bus.add(5, "ssc", 1).setConnected(false);
        Probe absent = attach(StationSettings.withoutGsd(5));
        List<Long> pauses = new ArrayList<>();
        for (int probe = 1; probe <= 10; probe++) {
            long since = ticker.nanos();
            for (int faults = absent.faults.size(); absent.faults.size() == faults; ) {
                master.step();
            }
            pauses.add((ticker.nanos() - since) / 50_000_000);
        }
        assertThat(Set.copyOf(pauses.subList(1, 10))).hasSizeGreaterThan(3);
    }

    @Test
    void offersOutputsToFirmwareThatReportsStatDiagUntilItHasSome() {
        Probe probe = present(5);
        bus.add(5, "ssc", 1).setHabits(Set.of(Habit.REPORTS_STATIC_DIAGNOSIS, Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY));
        run(HEALING);
        assertThat(probe.online).isTrue();
        assertThat(probe.faults).isEmpty();
    }

    @Test
    void aStationThatDropsOutAfterItHasHadOutputsIsLostAndNotSetUpInSilence() {
        Probe probe = present(5);
        SimulatedController unit = bus.add(5, "ssc", 1);
        unit.setHabits(Set.of(Habit.REPORTS_STATIC_DIAGNOSIS, Habit.REFILLS_INPUTS_ON_OUTPUTS_ONLY));
        while (sent.stream().noneMatch(frame -> frame.service() == Service.DATA_EXCHANGE)) {
            master.step();
        }
        unit.resetBusInterface();
        unit.forceDiagnosis(Set.of(Diagnosis.Flag.CONFIG_FAULT));
        run(Duration.ofMillis(100));
        assertThat(probe.faults).first().extracting(Fault::kind).isEqualTo(Kind.LEFT_DATA_EXCHANGE);
    }

    @Test
    void silenceNamesTheBaudRateAndTheOneServiceThatGoesUnanswered() {
        unheard = Service.DATA_EXCHANGE;
        Probe probe = present(5);
        run(Duration.ofSeconds(5));
        assertThat(probe.faults).allMatch(fault -> fault.message().contains("187500 baud"));
        assertThat(probe.faults).last().extracting(Fault::message).asString().contains("to Data_Exchange");
    }

    /** With this reply timeout, the retries outlast the watchdog. */
    @ParameterizedTest
    @CsvSource({"300, 500, 700", "300, 500, 5000", "1500, , 3500", "1500, , 20000"})
    void aCutCableIsNotBlamedOnTheWatchdog(int replyMillis, Integer watchdogMillis, int cutMillis) {
        Duration watchdog = watchdogMillis == null ? null : Duration.ofMillis(watchdogMillis);
        master = master(new BusSettings(
                RATE, 1, Duration.ofMillis(replyMillis), 3, watchdog, Duration.ofMillis(20), Duration.ZERO, 11));
        Probe probe = present(5);
        SimulatedController device = bus.add(5, "ssc", 1);
        run(Duration.ofSeconds(1));

        device.setConnected(false);
        run(Duration.ofMillis(cutMillis));
        device.setConnected(true);
        run(HEALING.plusMillis(5L * replyMillis));

        assertThat(device.watchdogTrips()).isOne();
        assertThat(probe.faults)
                .isNotEmpty()
                .allSatisfy(fault -> assertThat(fault.message())
                        .contains("no reply", "cable")
                        .doesNotContain("watchdog"));
        assertThat(probe.online).isTrue();
    }
}
