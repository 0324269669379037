package io.github.singledp.verification;

import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.control.MasteredController;
import io.github.singledp.internal.control.context.Access;
import io.github.singledp.internal.control.context.ControllerSettings;
import io.github.singledp.internal.control.context.ControllerSettings.InitialState;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.model.Measurement;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.internal.profinet.GatewayHandler;
import io.github.singledp.profinet.Connection;
import io.github.singledp.profinet.DeviceSettings;
import io.github.singledp.profinet.IoController;
import io.github.singledp.profinet.gsdml.Gsdml;
import io.github.singledp.profinet.internal.net.Ipv4;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import io.github.singledp.simulator.Habit;
import io.github.singledp.verification.FaultSimulation.Tally;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** One seeded run of random commands, operator actions and faults on a controller behind a PROFINET gateway. */
public final class GatewayFaultSimulation {
    static final int FAULTS_PER_RUN = 25;

    private static final int LONGEST_HEALING_SECONDS = 120;

    private final Random random;
    /** Its master is the gateway's. */
    private final VirtualPlant plant = new VirtualPlant();

    private final SimulatedNetwork network = new SimulatedNetwork(plant.ticker);
    private final Timeline timeline;
    private final Unit unit;
    private final GatewayReferee judge;
    private final Referee referee;
    private final SimulatedGateway gateway;
    private final DeviceSettings settings;
    private IoController controller;
    private Connection connection;
    private boolean stalled;

    private GatewayFaultSimulation(long seed) {
        this.timeline = new Timeline(seed, plant.ticker);
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        ModuleKind module = pick(List.of(
                ModuleKind.PARAMETER,
                ModuleKind.PARAMETER,
                ModuleKind.COMBINED,
                ModuleKind.COMBINED,
                ModuleKind.PROCESS));
        String model = module.hasImage() || random.nextBoolean() ? "sbc-t" : pick(VirtualPlant.MODELS);
        this.unit = plant.add(model, module);
        unit.access = Access.GATEWAY;
        unit.budget = new WearGuard.Budget(2, Duration.ofMinutes(1));
        Traits traits = Traits.random(random);
        // A real gateway has the controller's GSD file.
        traits.habits().remove(Habit.COMPARES_CONFIG_EXACTLY);
        traits.giveTo(unit.device);
        GatewayStation station = new GatewayStation(plant.master, unit.address);
        this.judge = new GatewayReferee(unit, traits, station, plant.ticker, this::breach);
        this.referee = judge.referee;
        this.gateway = network.add("gw", random.nextBoolean() ? Ipv4.NONE : SimulatedNetwork.address(2), station);
        SimulatedGateway.Habit.HARMLESS.stream()
                .sorted()
                .filter(habit -> random.nextInt(3) == 0)
                .forEach(gateway.habits::add);
        if (traits.has(Habit.APPLIES_CLEARED_OUTPUTS) || traits.has(Habit.APPLIES_CLEARED_OUTPUTS_IN_EXCHANGE)) {
            // After a break of its PROFIBUS, such a gateway would switch the unit on again by itself.
            gateway.habits.remove(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
        }
        this.settings = new DeviceSettings(
                "gw",
                "192.0.2.2",
                Gsdml.parse(GatewayBackend.gsdml(model, unit.moduleZones).getBytes(StandardCharsets.UTF_8)),
                new DeviceSettings.ModuleChoice(unit.settings().layout().lengths(), null, null),
                Duration.ofMillis(20),
                null);
        startProcess();
    }

    /** Takes the number of fault events, and the first seed. */
    public static void main(String[] args) {
        Tally tally = run(
                args.length > 1 ? Long.parseLong(args[1]) : 1,
                (Long.parseLong(args[0]) + FAULTS_PER_RUN - 1) / FAULTS_PER_RUN);
        tally.breaches().forEach(System.out::println);
        System.out.printf(
                "%d fault events behind gateways in %d s; %s; %d run(s) breached an invariant%n",
                tally.faults(),
                tally.seconds(),
                tally.counts(),
                tally.breaches().size());
        System.exit(tally.breaches().isEmpty() ? 0 : 1);
    }

    static Tally run(long firstSeed, long runs) {
        return LongStream.range(firstSeed, firstSeed + runs)
                .parallel()
                .mapToObj(seed -> new GatewayFaultSimulation(seed).run())
                .reduce(Tally::plus)
                .orElseThrow();
    }

    private Tally run() {
        Operator operator = new Operator(referee, random, timeline::note);
        int faults = 0;
        while (faults < FAULTS_PER_RUN && !timeline.isBreached()) {
            int choice = random.nextInt(16);
            if (choice < 10) {
                Intent intent = Intent.random(unit, referee.traits, random);
                timeline.note(intent.json());
                referee.submit(intent);
            } else if (choice == 15) {
                faults++;
                fault();
            } else if (unit.module.hasChannel() && !judge.isStarting()) {
                // What the user has stated, the decimals above all, must stay true while nothing else can tell.
                operator.act(false, plant.ticker);
            }
            pass(random.nextInt(4) == 0 ? random.nextDouble() * 3 : random.nextDouble() * 0.2);
        }
        pass(5);
        if (unit.decimals != null
                && unit.decimals != unit.device.shown(1, Intent.SETPOINT).scale()) {
            // The operator has made the stated decimals false, which keeps the controller offline until they are
            // mended.
            restartRoute();
        }
        for (int second = 0;
                second < LONGEST_HEALING_SECONDS && !timeline.isBreached() && !referee.isHealed();
                second++) {
            operator.endCoolDown(plant.ticker);
            pass(1);
        }
        referee.finish();
        gateway.complaints.forEach(this::breach);
        return new Tally(faults, plant.ticker.nanos() / 1_000_000_000, referee.counts, timeline.breaches());
    }

    /** The DP master's steps move the time, so the IO controller never sleeps. */
    private void startProcess() {
        Ticker sleepless = new Ticker() {
            @Override
            public long nanos() {
                return plant.ticker.nanos();
            }

            @Override
            public void sleepUntil(long deadline) {}
        };
        controller = new IoController(network, sleepless, new Random(random.nextLong()));
        startRoute();
    }

    private void startRoute() {
        if (unit.module.hasImage()) {
            unit.initial = new InitialState(BigDecimal.valueOf(GatewayReferee.STATED_SETPOINT), true, null);
            unit.decimals = unit.device.shown(1, Intent.SETPOINT).scale();
        }
        unit.controller = new MasteredController(
                statedSettings(), unit.access, unit.wear, plant.ticker, plant::now, VirtualPlant.log());
        unit.controller.subscribe(unit.subscription());
        connection = controller.connect(settings, new GatewayHandler(unit.controller));
        judge.started();
    }

    /** Without a channel, the scale of the pressure must be stated too. */
    private ControllerSettings statedSettings() {
        ControllerSettings usual = unit.settings();
        return new ControllerSettings(
                usual.address(),
                usual.layout(),
                usual.moduleSizes(),
                usual.zones(),
                usual.decimals(),
                Map.of(Measurement.FLOW, 1, Measurement.PRESSURE, 1),
                usual.initial(),
                usual.settleTime(),
                usual.commandTimeout(),
                usual.externalTemperatureTimeout(),
                usual.queueSize(),
                usual.wearBudget(),
                usual.onStop());
    }

    private void fault() {
        switch (random.nextInt(13)) {
            case 0 -> lossy("cable cut", 1, 1);
            case 1 -> lossy("frames to the gateway lost", 1, 0);
            case 2 -> lossy("frames from the gateway lost", 0, 1);
            case 3 -> lossy("a third of all frames lost", 0.33, 0.33);
            case 4 -> lasting("interface down", () -> network.failure = "down", () -> network.failure = null);
            case 5 ->
                lasting("PROFIBUS cut", () -> unit.device.setConnected(false), () -> unit.device.setConnected(true));
            case 6 -> lasting("gateway in STOP", () -> gateway.dataStatus = 0x25, () -> gateway.dataStatus = 0x35);
            case 7 -> brief("gateway power cycle", gateway::powerCycle);
            case 8 -> brief("gateway aborts", () -> gateway.abort(0x24));
            case 9 -> brief("alarm", () -> gateway.raiseAlarm(pick(List.of(0x01, 0x0C, 0x04)), 5));
            case 10 -> lasting("process stalls", () -> stalled = true, () -> stalled = false);
            case 11 ->
                brief("process killed and restarted", () -> {
                    referee.killed();
                    startProcess();
                });
            default -> restartRoute();
        }
    }

    private void restartRoute() {
        timeline.note("route restarted");
        CompletableFuture<Void> released = connection.release();
        while (!released.isDone()) {
            judge.step(true);
            step();
        }
        referee.stopped(false);
        startRoute();
    }

    private void lossy(String what, double toGateway, double toHost) {
        lasting(
                what,
                () -> {
                    network.fromHost = bytes -> random.nextDouble() < toGateway ? List.of() : List.of(bytes);
                    network.towardHost = bytes -> random.nextDouble() < toHost ? List.of() : List.of(bytes);
                },
                () -> {
                    network.fromHost = List::of;
                    network.towardHost = List::of;
                });
    }

    private void brief(String what, Runnable action) {
        timeline.note(what);
        judge.step(true);
        action.run();
    }

    private void lasting(String what, Runnable begin, Runnable end) {
        long nanos = (long) (Math.pow(random.nextDouble(), 2) * 4e9);
        brief(what + " for " + nanos / 1_000_000 + " ms", begin);
        timeline.endAfter(nanos, end);
    }

    private void pass(double seconds) {
        plant.run(seconds, this::step);
    }

    private void step() {
        timeline.endWhatIsDue();
        plant.master.step();
        network.advance();
        if (!stalled) {
            controller.step();
        }
        judge.step(timeline.hasLastingFault());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void breach(String what) {
        timeline.breach(what + ", behind " + gateway.habits);
    }
}
