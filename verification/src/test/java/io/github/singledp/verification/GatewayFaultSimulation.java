// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.profinet.simulation.SimulatedGateway;
import io.github.singledp.profinet.simulation.SimulatedNetwork;
import io.github.singledp.simulator.Habit;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;

/** One seeded run of random commands, operator actions and faults on a controller behind a PROFINET gateway. */
public final class GatewayFaultSimulation {
    static final int FAULTS_PER_RUN = 25;

    private static final int LONGEST_HEALING_SECONDS = 120;

    private final Random random;
    private final VirtualGateway site;
    private final VirtualPlant plant;
    private final SimulatedNetwork network;
    private final Timeline timeline;
    private final Unit unit;
    private final GatewayReferee judge;
    private final Referee referee;
    private final SimulatedGateway gateway;

    private GatewayFaultSimulation(long seed) {

        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        ModuleKind module = pick(List.of(
                ModuleKind.PARAMETER,
                ModuleKind.PARAMETER,
                ModuleKind.COMBINED,
                ModuleKind.COMBINED,
                ModuleKind.PROCESS));
        String model = module.hasImage() || random.nextBoolean() ? "sbc-t" : pick(VirtualPlant.MODELS);
        this.site = new VirtualGateway(model, module, random.nextBoolean());
        this.plant = site.plant;
        this.network = site.network;
        this.unit = site.unit;
        this.gateway = site.gateway;
        this.timeline = new Timeline(seed, plant.ticker);
        unit.budget = new WearGuard.Budget(2, Duration.ofMinutes(1));
        Traits traits = Traits.random(random);
        // A real gateway has the controller's GSD file.
        traits.habits().remove(Habit.COMPARES_CONFIG_EXACTLY);
        // No stated decimals fit both the channel and the image of such a unit, so it stays offline.
        traits.habits().remove(Habit.SHOWS_TENTHS_IN_CHANNEL);
        traits.giveTo(unit.device);
        this.judge = new GatewayReferee(unit, traits, site.station, plant.ticker, timeline);
        this.referee = judge.referee;
        SimulatedGateway.Habit.HARMLESS.stream()
                .sorted()
                .filter(habit -> random.nextInt(3) == 0)
                .forEach(gateway.habits::add);
        if (traits.has(Habit.APPLIES_CLEARED_OUTPUTS)
                || traits.has(Habit.APPLIES_CLEARED_OUTPUTS_IN_EXCHANGE)
                || traits.has(Habit.APPLIES_CLEARED_OUTPUTS_ON_WATCHDOG)
                || traits.has(Habit.SWITCHES_OFF_ON_LEAVING)) {
            // After a break of its PROFIBUS, such a gateway would switch the unit on again by itself.
            gateway.habits.remove(SimulatedGateway.Habit.HOLDS_LAST_OUTPUTS);
        }
        timeline.note("behind a gateway with " + gateway.habits);
        startProcess();
    }

    /** Takes the number of fault events, and the first seed. */
    public static void main(String[] args) {
        Tally tally = run(
                args.length > 1 ? Long.parseLong(args[1]) : 1,
                (Long.parseLong(args[0]) + FAULTS_PER_RUN - 1) / FAULTS_PER_RUN);
        tally.breaches()
                .forEach(breach -> System.out.println(
                        tally.faults() > FAULTS_PER_RUN
                                ? breach.lines().findFirst().orElseThrow()
                                : breach));
        System.out.println(tally.report());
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
                && unit.decimals != unit.device.shown(1, Codes.SETPOINT).scale()) {
            // The operator has made the stated decimals false, which keeps the controller offline until they are
            // mended.
            restartRoute();
        }
        for (int second = 0;
                second < LONGEST_HEALING_SECONDS && !timeline.isBreached() && !referee.isHealed();
                second++) {
            operator.endCoolDown(plant.ticker);
            operator.removeObstacles();
            pass(1);
        }
        referee.finish();
        gateway.complaints.forEach(timeline::breach);
        return new Tally(faults, plant.ticker.nanos() / 1_000_000_000, referee.verdicts.counts(), timeline.breaches());
    }

    private void startProcess() {
        site.startProcess(random.nextLong());
        judge.started();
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
            case 10 -> lasting("process stalls", () -> site.stalled = true, () -> site.stalled = false);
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
        CompletableFuture<Void> released = site.stopRoute();
        while (!released.isDone()) {
            judge.step(true);
            step();
        }
        site.startRoute();
        judge.started();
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
        site.step();
        judge.step(timeline.hasLastingFault());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
