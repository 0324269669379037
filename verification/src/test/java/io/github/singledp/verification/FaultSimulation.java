package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.telegram.Diagnosis.Flag;
import io.github.singledp.internal.model.Models;
import io.github.singledp.internal.model.ModuleKind;
import io.github.singledp.simulator.LineFaults;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One seeded run of random commands, operator actions and faults on all six models, in virtual time. */
public final class FaultSimulation {
    static final int FAULTS_PER_RUN = 250;
    private static final int REMEMBERED_EVENTS = 60;
    private static final int COOL_DOWN_TARGET = 0x93;

    /** What runs did, and the invariants that they breached. */
    record Tally(
            long faults,
            long confirmed,
            long refused,
            long unknown,
            long tuningRaces,
            long seconds,
            List<String> breaches) {
        Tally plus(Tally other) {
            return new Tally(
                    faults + other.faults,
                    confirmed + other.confirmed,
                    refused + other.refused,
                    unknown + other.unknown,
                    tuningRaces + other.tuningRaces,
                    seconds + other.seconds,
                    Stream.concat(breaches.stream(), other.breaches.stream()).toList());
        }
    }

    private record Ending(long at, Runnable action) {}

    private final long seed;
    private final Random random;
    private final VirtualPlant plant = new VirtualPlant();
    private final List<Referee> referees = new ArrayList<>();
    private final Set<Unit> withoutReadInputs = new HashSet<>();
    private final Queue<Ending> endings = new PriorityQueue<>(Comparator.comparingLong(Ending::at));
    private final Deque<String> events = new ArrayDeque<>();
    private final List<String> breaches = new ArrayList<>();
    private final Map<Referee, Integer> disconnections = new HashMap<>();
    private long faults;

    private FaultSimulation(long seed) {
        this.seed = seed;
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        for (String model : VirtualPlant.MODELS) {
            List<ModuleKind> modules = List.copyOf(Models.named(model).modules());
            Unit unit = plant.add(model, pick(modules), Models.named(model).isMultizone() ? 2 + random.nextInt(3) : 1);
            unit.device.setAnswerLag(random.nextInt(4));
            if (random.nextInt(4) == 0) {
                unit.device.setServesReadInputs(false);
                withoutReadInputs.add(unit);
            }
            referees.add(new Referee(unit, plant.ticker, this::breach));
            unit.attach();
        }
    }

    /** Takes the number of fault events, and the first seed. */
    public static void main(String[] args) {
        long first = args.length > 1 ? Long.parseLong(args[1]) : 1;
        Tally tally = run(first, (Long.parseLong(args[0]) + FAULTS_PER_RUN - 1) / FAULTS_PER_RUN);
        tally.breaches().stream().limit(1).forEach(System.out::println);
        tally.breaches().stream()
                .skip(1)
                .forEach(breach -> System.out.println(breach.lines().findFirst().orElseThrow()));
        System.out.printf(
                "%d fault events in %d s of bus time; commands: %d confirmed, %d refused, %d of unknown outcome; %d tuning race(s); %d run(s) breached an invariant%n",
                tally.faults(),
                tally.seconds(),
                tally.confirmed(),
                tally.refused(),
                tally.unknown(),
                tally.tuningRaces(),
                tally.breaches().size());
        System.exit(tally.breaches().isEmpty() ? 0 : 1);
    }

    static Tally run(long firstSeed, long runs) {
        return LongStream.range(firstSeed, firstSeed + runs)
                .parallel()
                .mapToObj(seed -> new FaultSimulation(seed).run())
                .reduce(Tally::plus)
                .orElseThrow();
    }

    private Tally run() {
        while (faults < FAULTS_PER_RUN && breaches.isEmpty()) {
            Referee referee = pick(referees);
            int choice = random.nextInt(16);
            if (choice < 10) {
                Intent intent = Intent.random(referee.unit, !withoutReadInputs.contains(referee.unit), random);
                note(referee, intent.json());
                referee.submit(intent);
            } else if (choice < 15) {
                operate(referee);
            } else {
                faults++;
                fault(referee);
            }
            pass(random.nextInt(4) == 0 ? random.nextDouble() * 0.4 : random.nextDouble() * 0.03);
        }
        plant.bus.setFaults(LineFaults.NONE, 0);
        pass(20);
        referees.forEach(this::endCoolDown);
        pass(5);
        referees.forEach(Referee::finish);
        plant.bus.violations().forEach(this::breach);
        return new Tally(
                faults,
                referees.stream().mapToLong(referee -> referee.confirmed).sum(),
                referees.stream().mapToLong(referee -> referee.refused).sum(),
                referees.stream().mapToLong(referee -> referee.unknown).sum(),
                referees.stream().mapToLong(referee -> referee.tuningRaces).sum(),
                plant.ticker.nanos() / 1_000_000_000,
                breaches);
    }

    /** Goes back to remote only when the image shows the last edit, which is what the safety page asks of operators. */
    private void operate(Referee referee) {
        SimulatedController device = referee.unit.device;
        int zone = 1 + random.nextInt(referee.unit.zones);
        if (device.isRemote()) {
            if (random.nextInt(8) == 0) {
                note(referee, "operator: local");
                device.setRemote(false);
            } else if (random.nextBoolean()) {
                endCoolDown(referee);
            }
        } else if (random.nextInt(3) == 0) {
            int choice = random.nextInt(3);
            note(referee, "operator: edit " + choice + " in zone " + zone);
            referee.disturbed();
            if (choice == 0) {
                device.setParameter(zone, Intent.SETPOINT, 40 + random.nextInt(300));
            } else {
                Mode mode = choice == 1 ? Mode.ON : Mode.SECOND_SETPOINT;
                device.setMode(zone, mode, !device.is(zone, mode));
            }
        } else if (referee.isFollowed()) {
            note(referee, "operator: remote");
            device.setRemote(true);
        }
    }

    /** Temperatures are pinned, so the cool-down's target is raised for a moment instead. */
    private void endCoolDown(Referee referee) {
        SimulatedController device = referee.unit.device;
        if (device.is(1, Mode.COOLING_DOWN)) {
            note(referee, "cool-down reaches its target");
            referee.disturbed();
            device.setParameter(1, COOL_DOWN_TARGET, 400);
            plant.ticker.sleepUntil(plant.ticker.nanos() + 1);
            device.setParameter(1, COOL_DOWN_TARGET, 40);
        }
    }

    private void fault(Referee referee) {
        SimulatedController device = referee.unit.device;
        int choice = random.nextInt(100);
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
            LineFaults line = new LineFaults(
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
        } else {
            busFault(referee, choice - 94);
        }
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
                note(referee, "route restarted");
                plant.until(plant.master.detach(referee.unit.address)::isDone);
                referee.unit.attach();
            }
        }
    }

    /** Booting takes a controller more than the two seconds of the shortest watchdog. */
    private void powerFailure(Referee referee) {
        note(referee, "power failure");
        disconnect(referee, 1);
        referee.disturbed();
        referee.unit.device.powerCycle();
        endings.add(
                new Ending(plant.ticker.nanos() + Duration.ofMillis(2100).toNanos(), () -> disconnect(referee, -1)));
    }

    private void disconnect(Referee referee, int causes) {
        referee.unit.device.setConnected(disconnections.merge(referee, causes, Integer::sum) == 0);
    }

    private void lasting(Referee referee, String what, Runnable begin, Runnable end) {
        long nanos = (long) (Math.pow(random.nextDouble(), 2) * 3e9);
        note(referee, what + " for " + nanos / 1_000_000 + " ms");
        begin.run();
        endings.add(new Ending(plant.ticker.nanos() + nanos, end));
    }

    private void pass(double seconds) {
        plant.run(seconds, () -> {
            while (!endings.isEmpty() && endings.peek().at() <= plant.ticker.nanos()) {
                endings.remove().action().run();
            }
            plant.master.step();
        });
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private void note(Referee referee, String event) {
        events.add("  " + plant.ticker.nanos() / 1_000_000 + " ms, station " + referee.unit.address + ": " + event);
        if (events.size() > REMEMBERED_EVENTS) {
            events.remove();
        }
    }

    private void breach(String what) {
        if (breaches.isEmpty()) {
            breaches.add("Seed %d, %d ms: %s. Before that:%n%s"
                    .formatted(seed, plant.ticker.nanos() / 1_000_000, what, String.join("\n", events)));
        }
    }
}
