package io.github.singledp.verification;

import io.github.singledp.CommandResult;
import io.github.singledp.ProcessImage;
import io.github.singledp.Quality;
import io.github.singledp.Zone;
import io.github.singledp.dp.Ticker;
import io.github.singledp.internal.command.Batch;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.simulator.SimulatedController;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Watches one controller of a fault simulation, and reports every breach of an invariant. */
final class Referee {
    /** How long, once the controller is online, a command of unknown outcome may take effect or be taken back. */
    private static final long DOUBT_NANOS = Duration.ofSeconds(10).toNanos();

    private static final Change ON = new Change.OfMode(1, Mode.ON, true);
    private static final Change COOL_DOWN = new Change.OfMode(1, Mode.COOLING_DOWN, true);
    private static final long PUT_BACK_NANOS = Duration.ofSeconds(2).toNanos();
    private static final long MOMENT_NANOS = Duration.ofMillis(700).toNanos();
    private static final long SAMPLE_NANOS = Duration.ofMillis(2).toNanos();

    /** The known limits that a run may meet. They are counted, not excused in silence. */
    enum Outcome {
        CONFIRMED,
        REFUSED,
        UNKNOWN,
        PUT_BACK,
        TUNING_RACE,
        ROUNDED_SETPOINT
    }

    private static final class Case {
        final Intent intent;
        final Set<Change> unused;
        /** What would undo its changes. */
        final Set<Change> back = new HashSet<>();

        final int disturbancesBefore;
        boolean endsCoolDown;
        boolean causedChanges;
        long endedAt = -1;

        Case(Intent intent, int disturbancesBefore) {
            this.intent = intent;
            this.unused = new HashSet<>(intent.allowed());
            this.disturbancesBefore = disturbancesBefore;
        }
    }

    final Unit unit;
    final Traits traits;
    final DeviceHistory history;
    final Map<Outcome, Long> counts = new EnumMap<>(Outcome.class);

    private final Ticker ticker;
    private final Consumer<String> breaches;
    private final Deque<Case> open = new ArrayDeque<>();
    private final List<Case> doubtful = new ArrayList<>();
    private final Map<Integer, Double> setpoints = new HashMap<>();
    /** For each EEPROM cell, when its whole burst is available again. */
    private final Map<Change, Long> cells = new HashMap<>();
    /** What would undo the zeros that the firmware obeyed when the master took it out of data exchange. */
    private final Set<Change> mayPutBack = new HashSet<>();

    private final Set<Change> mustPutBack = new HashSet<>();
    /** What would undo any zeros that the firmware obeyed, and when it did. */
    private final Map<Change, Long> clearedAt = new HashMap<>();
    /** By zone, until when the bit of its last tuning may reach the firmware: a moment after an image shows it over. */
    private final Map<Integer, Long> tuningBitUntil = new HashMap<>();

    private final Set<Integer> racedZones = new HashSet<>();
    private Change storeToFollow;
    private Case lastCause;
    private long exitsSeen;
    private long exitAt = Long.MIN_VALUE / 2;
    private boolean exitWasOnline;
    private boolean online;
    private long onlineSince;
    private long changingUntil;
    private long sampledAt;
    private int disturbances;
    private long disturbedAt;
    private long followedSince = Long.MAX_VALUE;

    Referee(Unit unit, Traits traits, Ticker ticker, Consumer<String> breaches) {
        this.unit = unit;
        this.traits = traits;
        this.ticker = ticker;
        this.history = new DeviceHistory(unit, ticker);
        this.breaches = breach -> breaches.accept("%s %s %s at %d: %s (%s)"
                .formatted(unit.model.name(), unit.module, unit.onStop, unit.address, breach, traits));
        unit.device.observe(this::changed);
        unit.sink = (image, news) -> emitted(image);
        noteSetpoints();
    }

    private void noteSetpoints() {
        IntStream.rangeClosed(1, unit.zones)
                .forEach(zone -> setpoints.put(zone, unit.device.parameter(zone, Intent.SETPOINT)));
    }

    /** The operator, the process or a power cycle has changed the device, which may undo a command. */
    void disturbed() {
        noteDisturbance();
        mustPutBack.clear();
        history.sample();
        noteSetpoints();
    }

    /** To be called just before a cool-down ends by itself. That undoes a command to run on, which then acts again. */
    void coolDownEnds() {
        underWay().forEach(each -> {
            each.endsCoolDown = true;
            if (each.intent.allowed().contains(ON)) {
                each.unused.add(ON);
            }
        });
    }

    /** The commands that may change the device now. */
    private Stream<Case> underWay() {
        return Stream.concat(doubtful.stream(), open.stream().limit(1));
    }

    /** A request that waits in the channel may set its value once more. */
    private void noteDisturbance() {
        disturbances++;
        disturbedAt = ticker.nanos();
        followedSince = Long.MAX_VALUE;
        underWay()
                .filter(each -> each.intent.json().contains("'persist':true"))
                .forEach(each -> each.intent.allowed().stream()
                        .filter(change -> !(change instanceof Change.Stored))
                        .forEach(each.unused::add));
    }

    /** To be called after each step of the master. */
    void step() {
        long now = ticker.nanos();
        if (!clearedAt.isEmpty()) {
            noteExit();
            clearedAt.values().removeIf(time -> time < now - MOMENT_NANOS);
        }
        if (now < changingUntil && now - sampledAt >= SAMPLE_NANOS) {
            sampledAt = now;
            history.sample();
            noteSetpoints();
        }
    }

    /** The device changes by itself for a while, and tells nobody. */
    private void expectChanges(int seconds) {
        changingUntil = Math.max(
                changingUntil, ticker.nanos() + Duration.ofSeconds(seconds).toNanos());
    }

    void submit(Intent intent) {
        Case submitted = new Case(intent, disturbances);
        open.add(submitted);
        unit.controller.submit(new Batch(unit.commands(intent.json()), (command, result) -> judge(submitted, result)));
    }

    void changed(Change change) {
        Change inverse = inverse(change);
        if (unit.device.isClearingOutputs()) {
            cleared(inverse);
        } else if (change.equals(storeToFollow)) {
            storeToFollow = null;
        } else {
            noteTakeBacks(change, inverse);
            if (!isPutBack(change) && !isAsked(change) && !isKnownLimit(change)) {
                breaches.accept("changed unasked: " + change);
            }
        }
        if (change instanceof Change.OfMode mode && mode.active()) {
            if (mode.mode() == Mode.TUNING) {
                tuningBitUntil.put(mode.zone(), Long.MAX_VALUE);
            } else if (mode.mode() == Mode.EVACUATING) {
                expectChanges(6);
            }
        } else if (change instanceof Change.OfMode mode && mode.mode() == Mode.TUNING) {
            tuningBitUntil.remove(mode.zone());
        } else if (change instanceof Change.OfParameter parameter && parameter.code() == Intent.UNIT) {
            expectChanges(1);
        }
        history.sample(change.zone());
        setpoints.put(change.zone(), unit.device.parameter(change.zone(), Intent.SETPOINT));
    }

    /** Null where nothing may undo the change: a one-shot never fires again. */
    private Change inverse(Change change) {
        if (change instanceof Change.OfMode mode) {
            boolean oneShot = mode.mode() == Mode.TUNING || mode.mode() == Mode.EVACUATING;
            return oneShot && !mode.active() ? null : new Change.OfMode(mode.zone(), mode.mode(), !mode.active());
        }
        return change instanceof Change.OfParameter parameter && parameter.code() == Intent.SETPOINT
                ? new Change.OfParameter(change.zone(), Intent.SETPOINT, setpoints.get(change.zone()))
                : null;
    }

    /** Several commands, or a put-back, may explain a change. Each of those commands may take it back if it fails. */
    private void noteTakeBacks(Change change, Change inverse) {
        underWay().filter(each -> each.unused.contains(change)).forEach(each -> {
            Optional.ofNullable(inverse).ifPresent(each.back::add);
            if (change.equals(ON) && each.endsCoolDown) {
                each.back.add(COOL_DOWN);
            }
        });
    }

    private boolean isAsked(Change change) {
        doubtful.removeIf(each -> online && ticker.nanos() - Math.max(each.endedAt, onlineSince) > DOUBT_NANOS);
        // A store belongs to the write whose value it follows, if that may store.
        List<Case> candidates = underWay()
                .sorted(Comparator.comparing(each -> !(change instanceof Change.Stored && each.equals(lastCause))))
                .toList();
        for (Case each : candidates) {
            if (each.unused.remove(change)) {
                lastCause = each;
                each.causedChanges = true;
                // It may as well be a take-back, which stores.
                if (doubtful.stream().anyMatch(other -> other.back.contains(change))) {
                    storesAlong(change);
                }
                if (change instanceof Change.Stored stored) {
                    charge(stored);
                }
                return true;
            }
        }
        return doubtful.stream().anyMatch(each -> each.back.remove(change)) && storesAlong(change);
    }

    /** An R2400 or R2500 stores every setpoint that its image changes. */
    private boolean storesAlong(Change change) {
        boolean stores =
                change instanceof Change.OfParameter && unit.model.name().startsWith("r2");
        storeToFollow = stores ? new Change.Stored(change.zone(), Intent.SETPOINT) : null;
        return true;
    }

    /** A write that was under way through an outage comes late, so one more than the burst may come at once. */
    private void charge(Change.Stored stored) {
        boolean deviceWide = stored.code() == Intent.KEY_LOCK;
        boolean switchesOff = stored.code() == Intent.ON && !unit.device.is(stored.zone(), Mode.ON);
        long interval = unit.budget.interval().toNanos();
        long now = ticker.nanos();
        if (!switchesOff) {
            long recovered = cells.compute(
                    deviceWide ? new Change.Stored(1, stored.code()) : stored,
                    (cell, before) -> Math.max(now, before == null ? now : before) + interval);
            if (recovered - now > (unit.budget.burst() + 1) * interval) {
                breaches.accept("over the EEPROM budget: " + stored);
            }
        }
    }

    /** The firmware obeyed its chip's zeros. Only if the master caused that may it put anything back. */
    private void cleared(Change inverse) {
        noteDisturbance();
        noteExit();
        if (inverse != null) {
            clearedAt.put(inverse, ticker.nanos());
        }
        if (inverse != null && ticker.nanos() - exitAt < PUT_BACK_NANOS) {
            mayPutBack.add(inverse);
            if (exitWasOnline) {
                mustPutBack.add(inverse);
            }
        }
    }

    private void noteExit() {
        if (unit.device.processModuleExits() > exitsSeen) {
            exitsSeen = unit.device.processModuleExits();
            exitAt = ticker.nanos();
            // The master cannot tell a reset in the instant before its own exit from that exit.
            mayPutBack.addAll(clearedAt.keySet());
            exitWasOnline = online && isUneventful();
        }
    }

    /** Whether the master knows the state for certain, and all of it can be put back. */
    private boolean isUneventful() {
        ProcessImage image = unit.controller.publisher().newest();
        return doubtful.isEmpty()
                && image != null
                && image.zones().stream()
                        .allMatch(zone -> Boolean.TRUE.equals(zone.remote())
                                && zone.setpoint() != null
                                && !zone.setpointRejected()
                                && !Boolean.TRUE.equals(zone.evacuating())
                                && !Boolean.TRUE.equals(zone.coolDown()));
    }

    private boolean isPutBack(Change change) {
        Change wanted = change;
        if (change instanceof Change.OfParameter parameter && traits.has(Habit.SHOWS_WHOLE_DEGREES)) {
            wanted = mayPutBack.stream()
                    .filter(each -> each instanceof Change.OfParameter exact
                            && exact.zone() == change.zone()
                            && Math.abs(exact.value() - parameter.value()) < 1)
                    .findFirst()
                    .orElse(change);
        }
        mustPutBack.remove(wanted);
        if (!(wanted.equals(change) ? mayPutBack.remove(change) : mayPutBack.contains(wanted))) {
            return false;
        }
        count(Outcome.PUT_BACK);
        return storesAlong(change);
    }

    private boolean isKnownLimit(Change change) {
        if (change instanceof Change.OfParameter parameter && parameter.code() == Intent.SETPOINT) {
            // A channel without decimals hides the tenths from a takeover.
            boolean rounded = unit.model.isMultizone()
                    && traits.has(Habit.SHOWS_WHOLE_DEGREES)
                    && Math.round(setpoints.get(change.zone())) == Math.round(parameter.value());
            return rounded && count(Outcome.ROUNDED_SETPOINT) && storesAlong(change);
        }
        if (!(change instanceof Change.OfMode mode) || mode.mode() != Mode.TUNING) {
            return false;
        }
        // A takeover must raise the bit of a tuning under way, so one that ran out just before starts again.
        if (mode.active() && ticker.nanos() < tuningBitUntil.getOrDefault(mode.zone(), 0L)) {
            racedZones.add(mode.zone());
            return count(Outcome.TUNING_RACE);
        }
        return !mode.active() && racedZones.remove(mode.zone());
    }

    private boolean count(Outcome outcome) {
        counts.merge(outcome, 1L, Long::sum);
        return true;
    }

    private void judge(Case judged, CommandResult result) {
        open.remove(judged);
        if (judged.endedAt >= 0) {
            breaches.accept("a second result for " + judged.intent.json());
        }
        judged.endedAt = ticker.nanos();
        if (result.ok()) {
            count(Outcome.CONFIRMED);
            if (judged.disturbancesBefore == disturbances) {
                requireTrue(judged.intent, result);
            }
        } else if (result.reason().changedNothing()) {
            count(Outcome.REFUSED);
            if (judged.causedChanges) {
                breaches.accept(result.reason() + ", but the device changed: " + judged.intent.json());
            }
        } else {
            count(Outcome.UNKNOWN);
            doubtful.add(judged);
            if (result.message().contains("internal error")) {
                breaches.accept(result.message());
            }
        }
    }

    private void requireTrue(Intent intent, CommandResult result) {
        boolean noSensor = "temperature".equals(result.parameter())
                && unit.module.hasImage()
                && history.isSensorBroken(result.zone())
                && ticker.nanos() - disturbedAt > PUT_BACK_NANOS;
        boolean lagging = "temperature".equals(result.parameter()) && ticker.nanos() - disturbedAt <= PUT_BACK_NANOS;
        if (noSensor || !(lagging || intent.fulfilled().test(result))) {
            breaches.accept("ok, but not true of the device: " + intent.json() + " gave " + result.value() + " with "
                    + unit.state());
        }
    }

    /** The process died, so its commands get no results. */
    void killed() {
        if (!open.isEmpty()) {
            open.peek().endedAt = ticker.nanos();
            doubtful.add(open.peek());
        }
        open.clear();
        wentOffline();
    }

    /** The route has stopped. If the bus was {@code sound} all the while, the device must be as it was. */
    void stopped(boolean sound) {
        if (sound) {
            history.sample();
            requirePutBack();
        }
        wentOffline();
    }

    private void wentOffline() {
        noteExit();
        online = false;
        exitWasOnline = false;
        mustPutBack.clear();
    }

    private void requirePutBack() {
        if (!mustPutBack.isEmpty()) {
            breaches.accept("cleared by our own doing, and not put back: " + mustPutBack);
        }
    }

    private void emitted(ProcessImage image) {
        if (image.reason() != null) {
            wentOffline();
            if (image.reason().contains("internal error")) {
                breaches.accept(image.reason());
            }
            return;
        }
        long now = ticker.nanos();
        long time = Duration.between(VirtualPlant.START, image.time()).toNanos();
        onlineSince = online ? onlineSince : now;
        online = true;
        noteExit();
        if (time > exitAt + DOUBT_NANOS && time > disturbedAt + DOUBT_NANOS && now - onlineSince > DOUBT_NANOS) {
            requirePutBack();
            mayPutBack.clear();
        }
        for (Zone zone : image.zones()) {
            String falsehood =
                    image.address() == unit.address ? history.falseField(zone, time, onlineSince) : "address";
            // The device's history lacks the moment between a tuning and its restart.
            if (falsehood != null && !(falsehood.startsWith("autotuning=false") && racedZones.contains(zone.zone()))) {
                breaches.accept("a value that the controller did not send: " + falsehood);
            }
            if (Boolean.FALSE.equals(zone.autotuning()) && !unit.device.is(zone.zone(), Mode.TUNING) && time == now) {
                tuningBitUntil.computeIfPresent(zone.zone(), (number, until) -> Math.min(until, now + MOMENT_NANOS));
            }
        }
    }

    /** Whether the images have shown the operator's last edit for as long as it takes to reach for a key. */
    boolean isFollowedForAMoment() {
        followedSince = isFollowed() ? Math.min(followedSince, ticker.nanos()) : Long.MAX_VALUE;
        return followedSince <= ticker.nanos() - MOMENT_NANOS;
    }

    private boolean isFollowed() {
        ProcessImage image = unit.controller.publisher().newest();
        SimulatedController device = unit.device;
        return image != null
                && image.quality() == Quality.GOOD
                && image.time().isAfter(VirtualPlant.START.plusNanos(disturbedAt + MOMENT_NANOS))
                && image.zones().stream()
                        .allMatch(zone -> showsSetpoint(zone)
                                && Objects.equals(zone.on(), device.is(zone.zone(), Mode.ON))
                                && !Objects.equals(zone.secondSetpoint(), !device.is(zone.zone(), Mode.SECOND_SETPOINT))
                                && !Objects.equals(zone.remote(), !device.isRemote()));
    }

    private boolean showsSetpoint(Zone zone) {
        return DeviceHistory.isSame(history.degrees(zone.zone(), Intent.SETPOINT), zone.setpoint())
                || (zone.setpoint() != null
                        && unit.model.isMultizone()
                        && traits.has(Habit.SHOWS_WHOLE_DEGREES)
                        && Math.round(zone.setpoint().doubleValue())
                                == Math.round(unit.device.parameter(zone.zone(), Intent.SETPOINT)));
    }

    boolean isHealed() {
        return open.isEmpty() && isFollowed();
    }

    void finish() {
        open.forEach(unanswered -> breaches.accept("no result for " + unanswered.intent.json()));
        if (!isFollowed()) {
            breaches.accept("did not heal: " + unit.controller.publisher().newest());
        }
    }
}
