// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.internal.control.context.ControllerSettings.OnStop;
import io.github.singledp.internal.control.eeprom.WearGuard;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.LineFaults;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.verification.Attempt.Aim;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One seeded run of random commands, operator actions and faults on all six models, in virtual time. */
public final class FaultSimulation {
    static final int FAULTS_PER_RUN = 250;

    /** On a busy bus, probes find a chip that searches for the baud rate only by chance. */
    private static final int LONGEST_HEALING_SECONDS = 900;

    private final Random random;
    /** Some runs are calm enough for the slowest devices to get work done, and some are storms. */
    private final double pace;

    private final VirtualPlant plant = new VirtualPlant();
    private final List<Referee> referees = new ArrayList<>();
    private final Timeline timeline;
    private final Map<Referee, Integer> disconnections = new HashMap<>();
    private final Map<Referee, Long> cutSince = new HashMap<>();
    private LineFaults line = LineFaults.NONE;
    private long faults;

    private FaultSimulation(long seed) {
        this.timeline = new Timeline(seed, plant.ticker);
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.pace = pick(List.of(0.3, 0.6, 1.0, 3.0));
        for (String model : VirtualPlant.MODELS) {
            List<ModuleKind> modules = new ArrayList<>(Models.named(model).modules());
            if (modules.contains(ModuleKind.EXTENDED_COMBINED)) {
                // Only here can an external temperature go unconfirmed, and other models have the other modules too.
                modules.addAll(Collections.nCopies(3, ModuleKind.EXTENDED_COMBINED));
            }
            Unit unit = plant.add(model, pick(modules), Models.named(model).isMultizone() ? 2 + random.nextInt(3) : 1);
            Traits traits = Traits.random(random);
            traits.giveTo(unit.device);
            unit.onStop = random.nextInt(3) == 0 ? OnStop.HOLD : OnStop.RELEASE;
            unit.budget = new WearGuard.Budget(2, Duration.ofMinutes(1));
            if (random.nextInt(4) == 0) {
                IntStream.rangeClosed(1, unit.zones).forEach(zone -> unit.device.setParameter(zone, Codes.LOWEST, 20));
            }
            if (unit.module.hasChannel() && random.nextInt(3) == 0) {
                unit.polled = List.copyOf(DeviceHistory.POLLED.keySet());
            }
            referees.add(new Referee(unit, traits, plant.ticker, timeline));
            unit.attach();
        }
    }

    /** Takes the number of fault events, the first seed, and optionally the word "first" to end at the first breach. */
    public static void main(String[] args) {
        long first = args.length > 1 ? Long.parseLong(args[1]) : 1;
        long runs = (Long.parseLong(args[0]) + FAULTS_PER_RUN - 1) / FAULTS_PER_RUN;
        Tally tally = run(first, runs, breach -> {
            System.out.println(runs == 1 ? breach : breach.lines().findFirst().orElseThrow());
            if (args.length > 2) {
                System.exit(1);
            }
        });
        System.out.println(tally.report());
        System.exit(tally.breaches().isEmpty() ? 0 : 1);
    }

    static Tally run(long firstSeed, long runs, Consumer<String> onBreach) {
        return LongStream.range(firstSeed, firstSeed + runs)
                .parallel()
                .mapToObj(seed -> new FaultSimulation(seed).run())
                .peek(tally -> tally.breaches().forEach(onBreach))
                .reduce(Tally::plus)
                .orElseThrow();
    }

    private Tally run() {
        while (faults < FAULTS_PER_RUN && !timeline.isBreached()) {
            Referee referee = pick(referees);
            int choice = random.nextInt(16);
            if (choice < 10) {
                Intent intent = Intent.random(referee.unit, referee.traits, random);
                note(referee, intent.json());
                referee.submit(intent);
            } else if (choice < 15) {
                operator(referee).act(isCutOff(referee), plant.ticker);
            } else {
                faults++;
                fault(referee);
            }
            pass(pace * (random.nextInt(4) == 0 ? random.nextDouble() * 0.4 : random.nextDouble() * 0.03));
        }
        heal();
        referees.forEach(Referee::finish);
        plant.bus.violations().forEach(timeline::breach);
        return referees.stream()
                .map(referee -> new Tally(0, 0, referee.verdicts.counts(), List.of()))
                .reduce(
                        new Tally(faults, plant.ticker.nanos() / 1_000_000_000, Map.of(), timeline.breaches()),
                        Tally::plus);
    }

    private void heal() {
        plant.bus.setFaults(LineFaults.NONE, 0);
        pass(5);
        for (int second = 0;
                second < LONGEST_HEALING_SECONDS
                        && !timeline.isBreached()
                        && !referees.stream().allMatch(Referee::isHealed);
                second++) {
            referees.forEach(referee -> operator(referee).endCoolDown(plant.ticker));
            referees.forEach(referee -> operator(referee).removeObstacles());
            pass(1);
        }
    }

    private Operator operator(Referee referee) {
        return new Operator(referee, random, event -> note(referee, event));
    }

    private void fault(Referee referee) {
        SimulatedController device = referee.unit.device;
        int choice = random.nextInt(110);
        if (choice < 25) {
            lasting(referee, "cable cut", () -> disconnect(referee, 1), () -> disconnect(referee, -1));
        } else if (choice < 33) {
            powerFailure(referee);
        } else if (choice < 45) {
            note(referee, "bus interface reset");
            device.resetBusInterface();
        } else if (choice < 65) {
            Flag flag = pick(List.of(
                    Flag.STATIC_DIAGNOSIS,
                    Flag.NOT_READY,
                    Flag.PARAMETER_FAULT,
                    Flag.CONFIG_FAULT,
                    Flag.EXTENDED_DIAGNOSIS));
            lasting(
                    referee,
                    flag.toString(),
                    () -> device.forceDiagnosis(Set.of(flag)),
                    () -> device.forceDiagnosis(Set.of()));
        } else if (choice < 70) {
            lasting(referee, "locked", () -> device.lockTo(99), device::resetBusInterface);
        } else if (choice < 88) {
            line = new LineFaults(
                    random.nextBoolean(),
                    Duration.ofMillis(random.nextInt(4) == 0 ? 16 : 0),
                    pick(List.of(16, 62, 255)),
                    pick(List.of(0.0, 0.0, 0.01, 0.1)),
                    pick(List.of(0.0, 0.0, 0.01, 0.1)),
                    pick(List.of(0.0, 0.0, 0.01)));
            note(referee, line.toString());
            plant.bus.setFaults(line, random.nextLong());
        } else if (choice < 94) {
            byte[] noise = new byte[1 + random.nextInt(40)];
            random.nextBytes(noise);
            note(referee, "noise");
            plant.bus.inject(Bytes.copyOf(noise));
        } else if (choice < 106) {
            busFault(referee, choice - 94);
        } else {
            tryAgainAndAgain(pick(List.of(Aim.STORE, Aim.STORE, Aim.EXTERNAL_TEMPERATURE, Aim.SWITCH_OFF)));
        }
    }

    private void tryAgainAndAgain(Aim aim) {
        List<Referee> suited =
                referees.stream().filter(each -> aim.suits(each.unit)).toList();
        if (suited.isEmpty()) {
            return;
        }
        Referee referee = pick(suited);
        calmDown(referee);
        for (int second = 0; second < 3 && !referee.unit.device.isRemote(); second++) {
            operator(referee).leaveLocalMode();
            pass(1);
        }
        for (Attempt attempt : Attempt.series(aim, referee.unit, random)) {
            if (!referee.isIdle() || !referee.putBacks.isOnline()) {
                return;
            }
            note(referee, attempt.intent().json() + " with the mishap " + attempt.mishap());
            attempt.mishap().befall(referee.unit);
            if (attempt.mishap() != Mishap.NONE) {
                referee.history.mishapBegins();
            }
            referee.submit(attempt.intent());
            while (!referee.isIdle() && !timeline.isBreached()) {
                step();
            }
            if (attempt.mishap() != Mishap.NONE) {
                referee.history.mishapEnds();
            }
            Mishap.NONE.befall(referee.unit);
            pass(random.nextDouble());
        }
        referee.verdicts.count(aim);
    }

    private void busFault(Referee referee, int choice) {
        switch (choice) {
            case 0, 1 ->
                lasting(
                        referee,
                        "adapter unplugged",
                        () -> plant.bus.setPlugged(false),
                        () -> plant.bus.setPlugged(true));
            case 2 -> {
                note(referee, "another master");
                plant.bus.inject(Bytes.hex("dc 63 63 dc 63 63 10 70 63 49 1c 16"));
            }
            case 3 -> {
                note(referee, "master stalls past the watchdog");
                plant.ticker.sleepUntil(
                        plant.ticker.nanos() + Duration.ofSeconds(3).toNanos());
            }
            case 4 -> {
                note(referee, "master killed and restarted");
                plant.kill();
                referees.forEach(Referee::killed);
                plant.units.forEach(Unit::attach);
            }
            default -> {
                if (random.nextInt(3) == 0) {
                    calmDown(referee);
                }
                restartRoute(referee);
            }
        }
    }

    private void restartRoute(Referee referee) {
        note(referee, "route restarted");
        long began = plant.ticker.nanos();
        referee.stopBegins();
        CompletableFuture<Void> detached = plant.master.detach(referee.unit.address);
        while (!detached.isDone()) {
            step();
        }
        if (plant.ticker.nanos() - began >= Duration.ofSeconds(6).toNanos()) {
            referee.putBacks.excuseAll(Excuse.PUT_BACK_TOO_SLOW);
        }
        referee.putBacks.step();
        if (referee.putBacks.isStopLate()) {
            referee.putBacks.channelCutShort();
        }
        referee.putBacks.forgotten();
        if (random.nextBoolean()) {
            pass(1);
            referee.history.sample();
            referee.putBacks.settle();
        }
        referee.unit.attach();
    }

    /** Only a stop on a sound bus must put back what it clears, and chance alone makes too few of those. */
    private void calmDown(Referee referee) {
        line = LineFaults.NONE;
        plant.bus.setFaults(line, 0);
        for (int second = 0; second < 10 && (timeline.hasLastingFault() || !referee.isHealed()); second++) {
            pass(1);
        }
    }

    /** Booting takes a controller more than the two seconds of the shortest watchdog. */
    private void powerFailure(Referee referee) {
        note(referee, "power failure");
        disconnect(referee, 1);
        referee.disturb(referee.unit.device::powerCycle);
        timeline.endAfter(Duration.ofMillis(2100).toNanos(), () -> disconnect(referee, -1));
    }

    private void disconnect(Referee referee, int causes) {
        boolean connected = disconnections.merge(referee, causes, Integer::sum) == 0;
        referee.unit.device.setConnected(connected);
        if (connected) {
            cutSince.remove(referee);
        } else {
            cutSince.putIfAbsent(referee, plant.ticker.nanos());
        }
    }

    /** The retries may bridge a shorter cut, and then nothing is read anew. */
    private boolean isCutOff(Referee referee) {
        long now = plant.ticker.nanos();
        return now - cutSince.getOrDefault(referee, now) > Duration.ofSeconds(1).toNanos();
    }

    private void lasting(Referee referee, String what, Runnable begin, Runnable end) {
        long nanos = (long) (Math.pow(random.nextDouble(), 2) * 3e9);
        note(referee, what + " for " + nanos / 1_000_000 + " ms");
        begin.run();
        timeline.endAfter(nanos, end);
    }

    private void pass(double seconds) {
        plant.run(seconds, this::step);
    }

    private void step() {
        timeline.endWhatIsDue();
        plant.master.step();
        referees.forEach(Referee::step);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void note(Referee referee, String event) {
        timeline.note("station " + referee.unit.address + ": " + event);
    }
}
