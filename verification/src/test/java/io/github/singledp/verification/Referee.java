// SPDX-License-Identifier: Apache-2.0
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
import io.github.singledp.verification.Tally.Outcome;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Watches one controller of a fault simulation, and reports every breach of an invariant. */
final class Referee {

    static final Change ON = new Change.OfMode(1, Mode.ON, true);
    static final Change OFF = new Change.OfMode(1, Mode.ON, false);
    static final Change EVACUATION = new Change.OfMode(1, Mode.EVACUATING, true);
    private static final Change COOL_DOWN = new Change.OfMode(1, Mode.COOLING_DOWN, true);

    /** The firmware's loop and its reaction time, and a margin. */
    static final long MOMENT = Duration.ofMillis(700).toNanos();

    private static final long SAMPLE_NANOS = Duration.ofMillis(2).toNanos();

    private static final class Case {
        final Intent intent;
        final Set<Change> unused;

        /** What would undo its changes. */
        final Set<Change> back = new HashSet<>();

        Change takenBack;
        boolean endsCoolDown;
        boolean causedChanges;

        /** It was true of the device, until something other than the master changed that. */
        boolean wasFulfilled;

        long startedAt;
        long endedAt = -1;
        long endedInExchangeTime;

        Case(Intent intent) {
            this.intent = intent;
            this.unused = new HashSet<>(intent.allowed());
        }
    }

    final Unit unit;
    final Traits traits;
    final DeviceHistory history;
    final Verdicts verdicts;
    final WireReferee wire;
    final PutBackReferee putBacks;
    private final LeaseReferee leases;
    private final Ticker ticker;

    private final Deque<Case> open = new ArrayDeque<>();

    /** Commands of unknown outcome, while they may still take effect or be taken back. */
    private final List<Case> doubtful = new ArrayList<>();

    private final Map<Integer, Double> setpoints = new HashMap<>();

    /** By zone, the last setpoint that this process has shown in an image or a result. */
    private final Map<Integer, Double> published = new HashMap<>();

    /** By zone, the setpoint that last replaced an edit which the channel could not show. */
    private final Map<Integer, Double> undoneTo = new HashMap<>();

    /** For each EEPROM cell, when its whole burst is available again. */
    private final Map<Change, Long> cells = new HashMap<>();

    /** By zone, when a tuning that no command has aborted was last running. */
    private final Map<Integer, Long> tuningAt = new HashMap<>();

    private final Set<Integer> racedZones = new HashSet<>();

    /** The zones of which the operator has left local mode during a gap, and that we have not written to since. */
    private final Set<Integer> editedInGap = new HashSet<>();

    /** Whether the outputs of that gap held a cool-down or an evacuation. */
    private boolean heldOutputsEndOff;

    /** The outputs that the station held at a kill, or when it was found in data exchange, until the first image after that. */
    private Set<Change> heldWhenFound = Set.of();

    private Change storeToFollow;
    private Case lastCause;
    /** Whether the last good image of this process showed a cool-down or an evacuation. */
    private boolean shownStopping;

    private long evacuationEnds = Long.MIN_VALUE;
    private long knownAt;
    private long changingUntil;
    private long coolDownShownUntil;
    private long sampledAt;
    private long disturbedAt;
    private long followedSince = Long.MAX_VALUE;

    Referee(Unit unit, Traits traits, Ticker ticker, Timeline timeline) {
        this.unit = unit;
        this.traits = traits;
        this.ticker = ticker;
        this.verdicts = new Verdicts(
                new HashMap<>(),
                breach -> timeline.breach("%s %s %s at %d: %s (%s)"
                        .formatted(unit.model.name(), unit.module, unit.onStop, unit.address, breach, traits)),
                event -> timeline.detail(unit.address, event));
        this.history = new DeviceHistory(unit, traits, ticker);
        this.wire = new WireReferee(unit, traits, ticker, verdicts, history.pollAge(), this::isWanted);
        wire.isMastersTime = () -> !history.isHeldUp();
        this.putBacks = new PutBackReferee(unit, traits, history, wire, ticker, verdicts);
        this.leases = new LeaseReferee(unit, ticker, verdicts, () -> open.isEmpty() ? null : open.peek().intent);
        unit.device.observe(this::changed);
        unit.device.observeOutputs(image -> {
            putBacks.received(image);
            wire.received(image);
            leases.received(image);
        });
        unit.sink = (image, news) -> emitted(image);
        unit.onLoss = this::lost;
        unit.onFound = () -> {
            putBacks.foundInDataExchange();
            heldWhenFound = wire.standing();
        };
        sample();
    }

    private void lost() {
        putBacks.interrupted();
        leases.disturbed();
        history.pollsEnd();
    }

    void stopBegins() {
        putBacks.stopBegins();
        leases.disturbed();
    }

    private void sample() {
        history.sample();
        wire.sample();
        IntStream.rangeClosed(1, unit.zones)
                .forEach(zone -> setpoints.put(zone, unit.device.parameter(zone, Codes.SETPOINT)));
    }

    /** The operator, the process or a power cycle changes the device, which may undo a command. */
    void disturb(Runnable change) {
        sample();
        noteFulfilment();
        change.run();
        disturbed();
    }

    /** A request that waits in the channel may set its value once more. */
    void disturbed() {
        disturbedAt = ticker.nanos();
        followedSince = Long.MAX_VALUE;
        underWay()
                .filter(each -> each.intent.json().contains("'persist':true"))
                .forEach(each -> each.intent.allowed().stream()
                        .filter(change -> !(change instanceof Change.Stored))
                        .forEach(each.unused::add));
        sample();
        putBacks.step();
    }

    /** The firmware or a gateway has just made this change, which may have undone the running command. */
    void overruled(Change change) {
        Case running = open.peek();
        Change inverse = inverse(change);
        noteTakeBacks(change, inverse);
        if (running != null
                && (running.causedChanges
                        || (inverse != null && running.intent.allowed().contains(inverse)))) {
            running.wasFulfilled = true;
        }
        disturbed();
    }

    void knows(int zone, double setpoint) {
        published.put(zone, setpoint);
        knownAt = ticker.nanos();
    }

    Double knownSetpoint(int zone) {
        return published.get(zone);
    }

    private void noteFulfilment() {
        Case running = open.peek();
        if (running != null && running.intent.fulfilled().getAsBoolean()) {
            running.wasFulfilled = true;
        }
    }

    void leftLocalModeInAGap() {
        IntStream.rangeClosed(1, unit.zones).forEach(editedInGap::add);
        heldOutputsEndOff =
                wire.standing().contains(EVACUATION) || wire.standing().contains(COOL_DOWN);
    }

    /** To be called just before a cool-down ends by itself. That undoes a command to run on, which then acts again. */
    void coolDownEnds() {
        coolDownShownUntil = ticker.nanos() + MOMENT;
        underWay().forEach(each -> {
            each.endsCoolDown = true;
            if (each.intent.allowed().contains(ON)) {
                each.unused.add(ON);
            }
        });
    }

    /** The commands that may change the device now. One of unknown outcome has as long as the firmware needs.
     * If it has landed and the process module ends at once, the put-back takes it back. */
    private Stream<Case> underWay() {
        doubtful.removeIf(each -> wire.exchangeTime() - each.endedInExchangeTime > doubtNanos()
                && (each.back.isEmpty() || !putBacks.hasExitedSinceOnline())
                && (putBacks.isOnline() || !(each.intent.switchesOff() || each.unused.contains(OFF))));
        return Stream.concat(doubtful.stream(), open.stream().limit(1));
    }

    private long doubtNanos() {
        return traits.roundTripNanos() + 2 * MOMENT;
    }

    private static boolean isStop(Change change) {
        return change instanceof Change.OfMode mode
                && !mode.active()
                && Set.of(Mode.ON, Mode.COOLING_DOWN, Mode.TUNING).contains(mode.mode());
    }

    /** Whether a command may put this into the outputs now. One that has its result may only go on switching off. */
    private boolean isWanted(Change value) {
        if (putBacks.isOwed(value)
                || (!open.isEmpty() && open.peek().intent.allowed().contains(value))) {
            return true;
        }
        // An edit amid a takeover's reads can make those contradict each other. In local mode the outputs do no harm.
        if (!unit.device.isRemote()
                && !traits.showsStatus()
                && !putBacks.isOnline()
                && ticker.nanos() - disturbedAt < history.pollAge()
                && value instanceof Change.OfMode mode
                && mode.mode() == Mode.SECOND_SETPOINT) {
            return verdicts.count(Excuse.EDIT_IN_TAKEOVER);
        }
        if (isOffAtALateStop(value)) {
            return verdicts.count(Excuse.OFF_UNCOMPARED);
        }
        return isStop(value)
                && underWay().anyMatch(each -> each.intent.allowed().contains(value) || each.unused.contains(value))
                && verdicts.count(Excuse.OFF_STANDS);
    }

    /** To be called after each step of the master. */
    void step() {
        putBacks.step();
        putBacks.requireStores();
        leases.step();
        long now = ticker.nanos();
        if (!tuningAt.isEmpty()) {
            // A look at the device can make it act, and so change the map.
            List.copyOf(tuningAt.keySet()).stream()
                    .filter(zone -> unit.device.is(zone, Mode.TUNING))
                    .forEach(zone -> tuningAt.replace(zone, now));
        }
        if (now < changingUntil && now - sampledAt >= SAMPLE_NANOS) {
            sampledAt = now;
            sample();
        }
    }

    /** The device changes by itself for a while, and tells nobody. */
    private void expectChanges(int seconds) {
        changingUntil = Math.max(
                changingUntil, ticker.nanos() + Duration.ofSeconds(seconds).toNanos());
    }

    void submit(Intent intent) {
        // What is due by now is not this command's doing.
        history.sample();
        Case submitted = new Case(intent);
        submitted.startedAt = ticker.nanos();
        submitted.endsCoolDown = ticker.nanos() < coolDownShownUntil;
        open.add(submitted);
        unit.controller.submit(new Batch(unit.commands(intent.json()), (command, result) -> judge(submitted, result)));
    }

    void changed(Change change) {
        verdicts.note(() -> (unit.device.isClearingOutputs() ? "the firmware clears: " : "changed: ") + change);
        Change inverse = inverse(change);
        if (unit.device.isClearingOutputs()) {
            putBacks.cleared(change, inverse);
            if (isStop(change) && underWay().anyMatch(each -> each.unused.contains(change))) {
                putBacks.waive(inverse, Excuse.OFF_STANDS);
            }
            overruled(change);
        } else if (change.equals(storeToFollow)) {
            storeToFollow = null;
        } else {
            noteTakeBacks(change, inverse);
            // A waiting command may want the same as the takeover does before it.
            boolean raced = !putBacks.isOnline() && (mayBeTuningRace(change) || losesUnknownTenths(change));
            if (!putBacks.isPutBack(change) && (raced || !isAsked(change)) && !isExcused(change)) {
                verdicts.breach("changed unasked: " + change);
            }
        }
        if (change instanceof Change.OfMode mode && mode.active()) {
            if (mode.mode() == Mode.TUNING) {
                tuningAt.put(mode.zone(), ticker.nanos());
                history.tuningBegan(mode.zone());
                wire.tuningBegan(mode.zone());
            } else if (mode.mode() == Mode.EVACUATING) {
                expectChanges(6);
                evacuationEnds = changingUntil;
            }
        } else if (change instanceof Change.OfMode mode
                && mode.mode() == Mode.TUNING
                && !unit.device.isClearingOutputs()) {
            tuningAt.remove(mode.zone());
        } else if (change instanceof Change.OfParameter parameter && parameter.code() == Codes.UNIT) {
            expectChanges(1);
        }
        sample();
    }

    /** Null where nothing may undo the change: a one-shot never fires again. */
    Change inverse(Change change) {
        if (change instanceof Change.OfMode mode) {
            boolean oneShot = mode.mode() == Mode.TUNING || mode.mode() == Mode.EVACUATING;
            return oneShot && !mode.active() ? null : new Change.OfMode(mode.zone(), mode.mode(), !mode.active());
        }
        return change instanceof Change.OfParameter parameter && parameter.code() == Codes.SETPOINT
                ? new Change.OfParameter(change.zone(), Codes.SETPOINT, setpoints.get(change.zone()))
                : null;
    }

    /** Several commands, or a put-back, may explain a change. Each of those commands may take it back if it fails,
     * but for one that switches off. */
    private void noteTakeBacks(Change change, Change inverse) {
        underWay()
                .filter(each -> each.unused.contains(change) && !each.intent.switchesOff())
                .forEach(each -> {
                    Optional.ofNullable(inverse).ifPresent(each.back::add);
                    if (change.equals(ON) && each.endsCoolDown) {
                        each.back.add(COOL_DOWN);
                    }
                });
    }

    /** A command is blamed for a change only if no earlier one explains it as well, by being taken back. */
    private boolean isAsked(Change change) {
        Case undone = doubtful.stream()
                .filter(each -> each.back.contains(change))
                .findFirst()
                .orElse(null);
        // A store belongs to the write whose value it follows, if that may store.
        Case asker = underWay()
                .filter(each -> each.unused.contains(change))
                .filter(each -> !(change instanceof Change.Stored stored) || hasValueOf(each, stored))
                .min(Comparator.comparing(each -> !(change instanceof Change.Stored && each.equals(lastCause))))
                .orElse(null);
        if (undone != null) {
            undone.back.remove(change);
            undone.takenBack = inverse(change);
            putBacks.takenBack(undone.intent.allowed(), change);
            return !storesAlong(change) || verdicts.count(Excuse.TAKE_BACK_STORED);
        }
        if (asker == null) {
            return false;
        }
        asker.unused.remove(change);
        lastCause = asker;
        asker.causedChanges |= !putBacks.hasObeyedEmptyBufferUnseen();
        if (change instanceof Change.Stored stored) {

            charge(stored);
        } else if (asker.endedAt >= 0 && ticker.nanos() - asker.endedAt > doubtNanos()) {
            verdicts.count(isStop(change) ? Excuse.OFF_STANDS : Excuse.LATE_REQUEST);
        }
        return true;
    }

    /** Whatever a command's result, a cell that it stores must get the value that it asked for. */
    private boolean hasValueOf(Case asker, Change.Stored stored) {
        double value = unit.device.stored(stored.zone(), stored.code());
        Change content = stored.code() == Codes.ON
                ? new Change.OfMode(stored.zone(), Mode.ON, value != 0)
                : new Change.OfParameter(stored.zone(), stored.code(), value);
        return asker.intent.allowed().stream()
                .anyMatch(asked -> asked.equals(content)
                        || (traits.has(Habit.CLAMPS_SETPOINT)
                                && stored.code() == Codes.SETPOINT
                                && isClamped(asked, (Change.OfParameter) content)
                                && verdicts.count(Excuse.CLAMPED)));
    }

    /** An R2400 or R2500 stores every setpoint that its image changes. Returns whether this is one. */
    private boolean storesAlong(Change change) {
        boolean stores =
                change instanceof Change.OfParameter && unit.model.name().startsWith("r2");
        storeToFollow = stores ? new Change.Stored(change.zone(), Codes.SETPOINT) : null;
        return stores;
    }

    /** A write that was under way through an outage comes late, so one more than the burst may come at once. */
    private void charge(Change.Stored stored) {
        boolean deviceWide = stored.code() == Codes.KEY_LOCK;
        boolean switchesOff = stored.code() == Codes.ON && !unit.device.is(stored.zone(), Mode.ON);
        long interval = unit.budget.interval().toNanos();
        long now = ticker.nanos();
        if (!switchesOff) {
            long recovered = cells.compute(
                    deviceWide ? new Change.Stored(1, stored.code()) : stored,
                    (cell, before) -> Math.max(now, before == null ? now : before) + interval);
            if (recovered - now > (unit.budget.burst() + 1) * interval) {
                verdicts.breach("over the EEPROM budget: " + stored);
            }
        }
    }

    private boolean isExcused(Change change) {
        if (change instanceof Change.OfParameter setpoint && setpoint.code() == Codes.SETPOINT) {
            Excuse excuse = excuseFor(setpoint);
            boolean mayBePutBack = excuse == Excuse.EDIT_IN_GAP
                    ? putBacks.hasExitedSinceOnline() || putBacks.mayUseTheImage()
                    : excuse == Excuse.ROUNDED_SETPOINT && putBacks.mayUseTheImage();
            if (!storesAlong(change) && mayBePutBack) {
                // A put-back asks an R4000 to store what it changes.
                storeToFollow = new Change.Stored(change.zone(), Codes.SETPOINT);
            }
            return excuse != null && verdicts.count(excuse);
        }
        if (isOffAtALateStop(change)) {
            return verdicts.count(Excuse.OFF_UNCOMPARED);
        }
        if (change.equals(OFF) && heldOutputsEndOff && editedInGap.contains(1)) {
            heldOutputsEndOff = false;
            return verdicts.count(Excuse.ON_IN_GAP);
        }
        if (change.equals(ON)
                && traits.has(Habit.APPLIES_EMPTY_BUFFER)
                && !shownStopping
                && putBacks.isOfflineSinceBefore(evacuationEnds)) {
            return verdicts.count(Excuse.UNSEEN_EVACUATION);
        }
        if (change instanceof Change.OfMode cleared && !cleared.active() && putBacks.hasObeyedEmptyBufferUnseen()) {
            return verdicts.count(Excuse.EMPTY_BUFFER);
        }
        if (isStandby(change)
                && !traits.showsStatus()
                && doubtful.stream().anyMatch(each -> change.equals(each.takenBack))) {
            return verdicts.count(Excuse.STANDBY_KEPT);
        }
        if (!(change instanceof Change.OfMode mode) || mode.mode() != Mode.TUNING) {
            return false;
        }
        if (mayBeTuningRace(change)) {
            racedZones.add(mode.zone());
            return verdicts.count(Excuse.TUNING_RACE);
        }
        return !mode.active()
                && (racedZones.remove(mode.zone())
                        || ((putBacks.mayUseTheImage() || putBacks.isStopLate())
                                && verdicts.count(Excuse.TUNING_ENDED)));
    }

    /** A takeover must raise the bit of a tuning under way, so one that ran out just before starts again. */
    private boolean mayBeTuningRace(Change change) {
        return change.equals(new Change.OfMode(change.zone(), Mode.TUNING, true))
                && tuningAt.containsKey(change.zone())
                && ticker.nanos() - tuningAt.get(change.zone()) < raceNanos();
    }

    /** From the firmware's filling of the status until it acts on the first outputs. Without a status, a takeover's reads come between. */
    private long raceNanos() {
        return traits.showsStatus() ? 2 * MOMENT : history.pollAge();
    }

    private boolean isOffAtALateStop(Change change) {
        return change.equals(new Change.OfMode(change.zone(), Mode.ON, false)) && putBacks.isStopLate();
    }

    private static boolean isStandby(Change change) {
        return change.equals(new Change.OfMode(change.zone(), Mode.SECOND_SETPOINT, true));
    }

    private boolean isClamped(Change asked, Change.OfParameter change) {
        if (!(asked instanceof Change.OfParameter setpoint)) {
            return false;
        }
        double read =
                setpoint.value() < 0 && traits.has(Habit.READS_SETPOINT_UNSIGNED) ? Double.MAX_VALUE : setpoint.value();
        return DoubleStream.of(setpoint.value(), read)
                .anyMatch(value -> change.equals(new Change.OfParameter(
                        setpoint.zone(), setpoint.code(), DeviceHistory.withinLimits(unit, setpoint.zone(), value))));
    }

    private boolean losesUnknownTenths(Change change) {
        double before = setpoints.get(change.zone());
        return unit.module.hasImage()
                && unit.model.isMultizone()
                && traits.has(Habit.SHOWS_WHOLE_DEGREES)
                && change.equals(new Change.OfParameter(change.zone(), Codes.SETPOINT, (double) Math.round(before)))
                && (!Objects.equals(published.get(change.zone()), before)
                        || Objects.equals(undoneTo.get(change.zone()), before));
    }

    private Excuse excuseFor(Change.OfParameter change) {
        double before = setpoints.get(change.zone());
        if (editedInGap.remove(change.zone()) && wire.holds(change)) {
            return Excuse.EDIT_IN_GAP;
        }
        Case running = underWay()
                .filter(each -> each.unused.stream().anyMatch(asked -> isClamped(asked, change)))
                .reduce((earlier, later) -> later)
                .orElse(null);
        if (running != null
                && !unit.module.hasChannel()
                && traits.has(Habit.CLAMPS_SETPOINT)
                && unit.device.hasRejectedSetpointSince(change.zone(), ticker.nanos())) {
            running.causedChanges = true;
            running.back.add(inverse(change));
            return Excuse.CLAMPED;
        }
        if (traits.has(Habit.CLAMPS_SETPOINT)
                && change.value() == unit.device.parameter(change.zone(), Codes.HIGHEST)
                && wire.holdsSetpointBelowZero(change.zone())
                && traits.has(Habit.READS_SETPOINT_UNSIGNED)
                && before == unit.device.parameter(change.zone(), Codes.LOWEST)) {
            return Excuse.LIMIT_PAST_SETPOINT;
        }
        if (history.hasScaleMismatch() && !traits.showsStatus() && wire.holds(change)) {
            putBacks.owe(new Change.OfParameter(1, Codes.SETPOINT, before));
            return Excuse.SCALE_UNCHECKED;
        }
        boolean coarse = unit.model.isMultizone() && traits.has(Habit.SHOWS_WHOLE_DEGREES);
        Double known = published.get(change.zone());

        boolean editUnseen = coarse
                && known != null
                && ((known == change.value() && DeviceHistory.mayReadAlike(before, known))
                        // A put-back through the channel rounds what we took the setpoint to be.
                        || ((known == change.value() || (double) Math.round(known) == change.value())
                                && putBacks.repaysRoughly(
                                        new Change.OfParameter(change.zone(), change.code(), known))));
        // A new process knows tenths from the held outputs before it has shown them.
        editUnseen |= coarse
                && DeviceHistory.mayReadAlike(before, change.value())
                && heldWhenFound.contains(
                        new Change.OfParameter(change.zone(), change.code(), (double) Math.round(10 * change.value())));
        if (editUnseen) {
            undoneTo.put(change.zone(), change.value());
        }
        return losesUnknownTenths(change) || editUnseen ? Excuse.ROUNDED_SETPOINT : null;
    }

    private void judge(Case judged, CommandResult result) {
        history.sample();
        open.remove(judged);
        verdicts.note(() -> judged.intent.json() + " gives " + (result.ok() ? "ok" : result.message()));
        if (judged.endedAt >= 0) {
            verdicts.breach("a second result for " + judged.intent.json());
        }
        end(judged);
        if (result.ok() || !result.reason().changedNothing()) {
            leases.ended(judged.intent, result.ok());
        }
        if (result.ok()) {
            verdicts.count(Outcome.CONFIRMED);
            requireTrue(judged, result);
            if ("setpoint1".equals(result.parameter()) && result.value() instanceof BigDecimal value) {
                knows(result.zone(), value.doubleValue());
            }
        } else if (result.reason().changedNothing()) {
            verdicts.count(Outcome.REFUSED);
            if (judged.causedChanges) {
                verdicts.breach(result.reason() + ", but the device changed: " + judged.intent.json());
            }
        } else {
            verdicts.count(Outcome.UNKNOWN);
            if (Stream.of(COOL_DOWN, EVACUATION).anyMatch(judged.intent.allowed()::contains)
                    && traits.has(Habit.DROPS_TELEGRAM)) {
                // After a gap, a cool-down or evacuation that was ignored looks like one that has just ended.
                judged.unused.add(OFF);
            }
            doubtful.add(judged);
            // If the next command asks for the same, the outputs go back only when that fails too.
            open.stream()
                    .limit(1)
                    .forEach(next -> judged.back.stream()
                            .filter(back ->
                                    next.intent.allowed().stream().anyMatch(asked -> back.equals(inverse(asked))))
                            .forEach(next.back::add));
            if (result.message().contains("internal error")) {
                verdicts.breach(result.message());
            }
        }
    }

    private void end(Case ended) {
        ended.endedAt = ticker.nanos();
        ended.endedInExchangeTime = wire.exchangeTime();
    }

    private void requireTrue(Case judged, CommandResult result) {
        boolean isTrue = judged.intent.json().contains("'read'")
                ? history.hasHad(result, judged.startedAt)
                : judged.wasFulfilled
                        || judged.intent.fulfilled().getAsBoolean()
                        || (judged.intent.lease() != null && leases.isAboutToTakeEffect());
        if (!isTrue) {
            verdicts.breach("ok, but not true of the device: " + judged.intent.json() + " gave " + result.value()
                    + " with " + unit.state());
        }
    }

    /** The process died, so its commands get no results, and the next one knows nothing of it. */
    void killed() {
        if (!open.isEmpty()) {
            end(open.peek());
            leases.ended(open.peek().intent, false);
            doubtful.add(open.peek());
        }
        open.clear();
        cells.clear();
        published.clear();
        heldWhenFound = wire.standing();
        shownStopping = false;
        lost();
    }

    private void emitted(ProcessImage image) {
        verdicts.note(() -> "image: "
                + (image.reason() != null
                        ? image.reason()
                        : image.zones().stream().map(Referee::brief).toList()));
        if (image.reason() != null) {
            if (image.reason().contains("internal error")) {
                verdicts.breach(image.reason());
            }
            return;
        }
        long time = Duration.between(VirtualPlant.START, image.time()).toNanos();
        putBacks.online(time);
        heldWhenFound = Set.of();
        shownStopping =
                Stream.of(image.zone(1).evacuating(), image.zone(1).coolDown()).anyMatch(Boolean.TRUE::equals);
        for (Zone zone : image.zones()) {
            String falsehood = image.address() == unit.address ? falseField(zone, time) : "address";
            if (falsehood != null) {
                verdicts.breach("a value that the controller did not send: " + falsehood);
            }

            if (zone.setpoint() != null && time >= knownAt) {
                published.put(zone.zone(), zone.setpoint().doubleValue());
            }
        }
        if (time > disturbedAt + MOMENT) {
            editedInGap.clear();
        }
    }

    private String falseField(Zone zone, long time) {
        String falsehood = history.falseField(zone, time, time);
        boolean excused = falsehood != null
                && unit.module.hasImage()
                && history.falseField(zone, time, putBacks.readSince(time)) == null
                && verdicts.count(Excuse.AS_OLD_AS_TAKEOVER);
        return excused ? null : falsehood;
    }

    private static String brief(Zone zone) {
        return "%s at %s, on=%s second=%s remote=%s rejected=%s"
                .formatted(
                        zone.setpoint(),
                        zone.temperature(),
                        zone.on(),
                        zone.secondSetpoint(),
                        zone.remote(),
                        zone.setpointRejected());
    }

    /** Whether the images have shown the operator's last edit for as long as it takes to reach for a key. */
    boolean isFollowedForAMoment() {
        followedSince = isFollowed() ? Math.min(followedSince, ticker.nanos()) : Long.MAX_VALUE;
        return followedSince <= ticker.nanos() - MOMENT;
    }

    private boolean isFollowed() {
        ProcessImage image = unit.controller.publisher().newest();
        SimulatedController device = unit.device;
        return image != null
                && image.quality() == Quality.GOOD
                && image.time().isAfter(VirtualPlant.START.plusNanos(disturbedAt + MOMENT))
                && image.zones().stream()
                        .allMatch(zone -> showsSetpoint(zone)
                                && Objects.equals(zone.on(), device.is(zone.zone(), Mode.ON))
                                && !Objects.equals(zone.secondSetpoint(), !device.is(zone.zone(), Mode.SECOND_SETPOINT))
                                && !Objects.equals(zone.remote(), !device.isRemote()));
    }

    private boolean showsSetpoint(Zone zone) {
        return DeviceHistory.isSame(history.degrees(zone.zone(), Codes.SETPOINT), zone.setpoint())
                || (zone.setpoint() != null
                        && unit.model.isMultizone()
                        && traits.has(Habit.SHOWS_WHOLE_DEGREES)
                        && Math.abs(zone.setpoint().doubleValue() - unit.device.parameter(zone.zone(), Codes.SETPOINT))
                                < 1);
    }

    boolean isHealed() {
        return isIdle()
                && isFollowed()
                && history.hasPresentParameters(unit.controller
                        .publisher()
                        .newest(unit.subscription().policy().parameters()));
    }

    boolean isIdle() {
        return open.isEmpty();
    }

    void finish() {
        open.forEach(unanswered -> verdicts.breach("no result for " + unanswered.intent.json()));
        if (!isHealed()) {
            verdicts.breach("did not heal: " + unit.controller.publisher().newest());
        }
    }
}
