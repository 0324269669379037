// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Zone;
import io.github.singledp.dp.BaudRate;
import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.VirtualTicker;
import io.github.singledp.dp.master.BusSettings;
import io.github.singledp.dp.master.Master;
import io.github.singledp.dp.master.StationSettings;
import io.github.singledp.dp.master.StationStatistics;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.internal.command.CommandParser;
import io.github.singledp.internal.command.ParsedBody;
import io.github.singledp.internal.command.ParsedCommand;
import io.github.singledp.internal.command.Permissions;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.control.context.Knowledge;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.image.EmitPolicy;
import io.github.singledp.internal.image.StateLog;
import io.github.singledp.internal.image.Subscription;
import io.github.singledp.internal.model.Layout;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.Model;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.model.Parameter;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedBus;
import io.github.singledp.simulator.SimulatedController;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** The real master and controller logic on simulated controllers, in virtual time. */
final class VirtualPlant {
    static final BaudRate RATE = new BaudRate(187_500);
    static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
    /** Of an external temperature. */
    static final Duration LEASE = Duration.ofSeconds(5);

    static final List<String> MODELS = List.of("ssc", "sbc", "sbc-t", "r2400", "r2500", "r4000");
    static final String EVERY_MODULE = "io.github.singledp.verification.VirtualPlant#everyModelAndModule";
    static final String EVERY_IMAGE = "io.github.singledp.verification.VirtualPlant#everyModelAndImage";

    final VirtualTicker ticker = new VirtualTicker();
    final SimulatedBus bus = new SimulatedBus(RATE, ticker);
    final List<Unit> units = new ArrayList<>();
    Master master = new Master(bus, BusSettings.of(RATE), ticker);

    /** What lets time pass. */
    Runnable step = () -> master.step();

    /** A simulated controller, and our side of it. Its options may be set until it starts. */
    final class Unit {
        final int address;

        final SimulatedController device;
        final List<Change> changes = new ArrayList<>();
        final List<ProcessImage> images = new ArrayList<>();

        final List<Runnable> logLines = new ArrayList<>();
        Knowledge knowledge = new Knowledge();
        ModuleKind module;
        boolean consumes = true;
        Model model;
        int zones;
        int moduleZones;
        Integer decimals;
        Map<Measurement, Integer> statedScales = Map.of(Measurement.FLOW, 1);
        InitialState initial = InitialState.UNSTATED;
        Access access = Access.ANY_MODULE;
        OnStop onStop = OnStop.RELEASE;
        Permissions permissions = Permissions.ALL;
        WearGuard.Budget budget = new WearGuard.Budget(100, Duration.ofSeconds(316));
        List<String> polled = List.of();
        Subscription.Sink sink = (image, news) -> images.add(image);
        Runnable onLoss = () -> {};
        Runnable onFound = () -> {};
        /** Changes the inputs on their way to us, as firmware would that the simulator does not know. */
        UnaryOperator<Bytes> answer = inputs -> inputs;

        /** Changes the outputs on their way to the device. */
        UnaryOperator<Bytes> request = outputs -> outputs;

        MasteredController controller;
        StationStatistics statistics;

        private Unit(int address, String model, ModuleKind module, int zones) {
            this.address = address;
            this.model = Models.named(model);
            this.module = module;
            this.zones = zones;
            this.moduleZones = this.model.moduleSizes().stream()
                    .filter(size -> size >= zones)
                    .findFirst()
                    .orElseThrow();
            this.device = bus.add(address, model, zones);
            device.observe(changes::add);
            IntStream.rangeClosed(1, zones).forEach(zone -> device.holdTemperature(zone, temperature(zone)));
        }

        /** Differs from every other station's and zone's. */
        double temperature(int zone) {
            return 50 + address + zone / 10.0;
        }

        ControllerSettings settings() {
            return new ControllerSettings(
                    address,
                    new Layout(model, module, moduleZones),
                    model.moduleSizes().stream()
                            .filter(size -> size >= moduleZones)
                            .toList(),
                    zones,
                    decimals,
                    statedScales,
                    initial,
                    Duration.ofMillis(250),
                    Duration.ofSeconds(3),
                    LEASE,
                    4,
                    budget,
                    onStop);
        }

        Subscription subscription() {
            List<Parameter> parameters =
                    polled.stream().map(model.parameters()::get).toList();
            return new Subscription(
                    new EmitPolicy(Duration.ofMillis(200), BigDecimal.ZERO, Duration.ofSeconds(10), false, parameters),
                    sink);
        }

        void attach() {
            controller = new MasteredController(
                    settings(),
                    access,
                    knowledge,
                    ticker,
                    VirtualPlant.this::now,
                    new StateLog("virtual", logLines::add));
            if (consumes) {
                controller.subscribe(subscription());
            }
            statistics = master.attach(
                    StationSettings.withoutGsd(address),
                    new WatchedDevice(
                            controller,
                            onLoss,
                            onFound,
                            outputs -> request.apply(outputs),
                            inputs -> answer.apply(inputs)));
        }

        /** Attaches, and runs until the first image. */
        Unit start() {
            images.clear();
            attach();
            until(() -> !images.isEmpty());
            return this;
        }

        Unit with(Habit... habits) {
            device.setHabits(Set.of(habits));
            return this;
        }

        /** Detaches, and runs until the firmware has seen the end. */
        void stop() {
            until(master.detach(address)::isDone);
            run(1);
        }

        /** Every zone's setpoint and modes, as the device has them. */
        List<String> state() {
            return IntStream.rangeClosed(1, zones)
                    .mapToObj(zone -> device.parameter(zone, 0x21) + " "
                            + Stream.of(Mode.values())
                                    .filter(mode -> device.is(zone, mode))
                                    .toList())
                    .toList();
        }

        /** All that has been logged about this controller. */
        String logged() {
            try (CapturedLog log = new CapturedLog()) {
                logLines.forEach(Runnable::run);
                return log.text();
            }
        }

        /** Runs until the newest image is good. */
        Unit awaitGood() {
            until(() -> controller.publisher().isOnline());
            return this;
        }

        /** Cuts the cable for a second, in which the operator may act. */
        void cut(Runnable meanwhile) {
            device.setConnected(false);
            run(1);
            meanwhile.run();
            device.setConnected(true);
            awaitGood();
            run(3);
        }

        ProcessImage image() {
            return images.get(images.size() - 1);
        }

        Zone zone(int number) {
            assertThat(image().reason()).isNull();
            return image().zone(number);
        }

        List<ParsedCommand> commands(String json) {
            ParsedBody checked = new CommandParser(model, zones, permissions).parse(json.replace('\'', '"'));
            assertThat(checked).isInstanceOf(ParsedBody.Accepted.class);
            return ((ParsedBody.Accepted) checked).commands();
        }

        /** The JSON may use single quotes. */
        CompletableFuture<List<CommandResult>> submit(String json) {
            Batch batch = new Batch(commands(json), (command, result) -> {});
            controller.submit(batch);
            return batch.results();
        }

        List<CommandResult> sendAll(String json) {
            CompletableFuture<List<CommandResult>> results = submit(json);
            until(results::isDone);
            return results.join();
        }

        CommandResult send(String json) {
            return sendAll(json).get(0);
        }

        /** Asserts that the command succeeds, and returns its value. */
        Object ok(String json) {
            CommandResult result = send(json);
            assertThat(result.message()).isNull();
            return result.value();
        }

        long stores() {
            return changes.stream().filter(Change.Stored.class::isInstance).count();
        }
    }

    Unit add(String model, ModuleKind module) {
        return add(model, module, Models.named(model).isMultizone() ? 2 : 1);
    }

    Unit add(String model, ModuleKind module, int zones) {
        Unit unit = new Unit(2 + units.size(), model, module, zones);
        units.add(unit);
        return unit;
    }

    static StateLog log() {
        return new StateLog("virtual", silenced -> {});
    }

    Instant now() {
        return START.plusNanos(ticker.nanos());
    }

    void run(double seconds) {
        run(seconds, step);
    }

    void run(double seconds, Runnable step) {
        for (long end = ticker.nanos() + (long) (seconds * 1e9); ticker.nanos() < end; ) {
            step.run();
        }
    }

    void until(BooleanSupplier condition) {
        long limit = ticker.nanos() + Duration.ofMinutes(5).toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(ticker.nanos()).as("virtual time while waiting").isLessThan(limit);
            step.run();
        }
    }

    /** Drops the master without a word to the stations, as a killed process does. */
    void kill() {
        master.close();
        units.forEach(unit -> unit.knowledge = new Knowledge());
        master = new Master(bus, BusSettings.of(RATE), ticker);
    }

    static Stream<Arguments> everyModelAndModule() {
        return MODELS.stream()
                .flatMap(model -> Models.named(model).modules().stream().map(module -> Arguments.of(model, module)));
    }

    static Stream<Arguments> everyModelAndImage() {
        return everyModelAndModule().filter(arguments -> ((ModuleKind) arguments.get()[1]).hasImage());
    }
}
