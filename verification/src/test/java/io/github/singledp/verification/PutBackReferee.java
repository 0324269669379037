// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import static io.github.singledp.verification.Referee.MOMENT;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Habit;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.Tally.Outcome;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Keeps account of what a controller's firmware changes when a process module starts or ends. If that was our doing, each
 * change must be put back, heating last, unless a stated limit applies. Otherwise none may be.
 */
final class PutBackReferee {

    /** How long an alarm or the operator's return to remote may take to show in an image. */
    private static final long NOTICE = Duration.ofSeconds(3).toNanos();

    private static final long NEVER = Long.MIN_VALUE / 2;

    /** One setpoint or switch that the firmware has changed. */
    private static final class Debt {
        final Change repair;
        final long since;
        boolean ours;
        boolean forbidden;

        /** Null while it must be put back. */
        Excuse excuse;

        Debt(Change repair, long since) {
            this.repair = repair;
            this.since = since;
        }
    }

    private final Unit unit;
    private final Traits traits;
    private final DeviceHistory history;
    private final WireReferee wire;
    private final Ticker ticker;
    private final Verdicts verdicts;

    private final List<Debt> debts = new ArrayList<>();

    /** The zones whose EEPROM holds a setpoint that the firmware has cleared, and those whose repair is due there. */
    private final Set<Integer> damagedCells = new HashSet<>();

    private final Set<Integer> storesDue = new HashSet<>();

    /** Writes of a put-back that was cut short, of which one may have reached the channel and be carried out later. */
    private final List<Change> mayLandLate = new ArrayList<>();

    /** Setpoints that the channel has put back without their tenths, which the next outputs may add. */
    private final Set<Change> rounded = new HashSet<>();

    /** By the start of each takeover since the last loss, the time of the first image after it. */
    private final NavigableMap<Long, Long> firstImages = new TreeMap<>();

    private long exitsSeen;
    private long exitAt = NEVER;
    private long takeoverBegan = NEVER;
    private long stopBegan = NEVER;
    private long lostAt = NEVER;
    private long offlineSince = NEVER;
    private long localAt = NEVER;
    private long rejectedAt = NEVER;

    private long emptyBufferAt = NEVER;

    /** In exchange time, when the master came online. */
    private long onlineFrom = NEVER;

    /** Whether the master has had the station in the parameter module since it last lost it. */
    private boolean tookOver;

    /** Whether it has found the station still in data exchange since then. If not, the station counts as lost. */
    private boolean found;

    private boolean exitWasOnline;
    private boolean disturbedByUs;
    private Excuse exitExcuse;

    PutBackReferee(
            Unit unit, Traits traits, DeviceHistory history, WireReferee wire, Ticker ticker, Verdicts verdicts) {
        this.unit = unit;
        this.traits = traits;
        this.history = history;
        this.wire = wire;
        this.ticker = ticker;
        this.verdicts = verdicts;
    }

    /** To be called after each step of the master. */
    void step() {
        if (!unit.device.isRemote()) {
            localAt = ticker.nanos();
            excuseAll(Excuse.PUT_BACK_IN_LOCAL_MODE);
        }
        if (unit.device.processModuleExits() > exitsSeen) {
            exitsSeen = unit.device.processModuleExits();
            exited();
        }
        if (!debts.isEmpty()
                && onlineFrom != NEVER
                && wire.exchangeTime() - onlineFrom > 2 * MOMENT
                && ticker.nanos() - debts.get(debts.size() - 1).since > NOTICE) {
            settle();
        }
    }

    private void exited() {

        exitAt = ticker.nanos();
        exitWasOnline = isOnline();
        offlineSince = isOnline() ? exitAt : offlineSince;
        onlineFrom = NEVER;
        if (wire.hasProcessOutputs()) {
            noteRejection();
        }
        boolean rejected = exitAt - rejectedAt < NOTICE;
        // A master that is not online knows the state from its takeover, or else from Rd_Inp and Rd_Outp.
        boolean known = !rejected && (exitWasOnline || tookOver || (wire.hasProcessOutputs() && traits.showsStatus()));
        exitExcuse = wasLocal() ? Excuse.PUT_BACK_IN_LOCAL_MODE : known ? null : Excuse.STATE_UNKNOWN;
        if (!exitWasOnline && !tookOver && !found) {
            exitExcuse = Excuse.PUT_BACK_INTERRUPTED;
        }
        verdicts.note(() ->
                "the master ends the process module" + (exitExcuse == null ? "" : ", with the excuse " + exitExcuse));
        excuseAll(exitExcuse);
        for (Debt debt : debts) {
            if (!debt.ours && exitAt - debt.since < MOMENT) {
                debt.ours = true;
                debt.excuse = Excuse.RESET_BEFORE_EXIT;
            }
        }
    }

    private boolean wasLocal() {
        return ticker.nanos() - localAt < NOTICE;
    }

    void foundInDataExchange() {
        verdicts.note(() -> "found in data exchange");
        found = true;
    }

    /** Whether the firmware has changed something by our doing, and the master has not been online since. */
    boolean mayUseTheImage() {
        return disturbedByUs && !isOnline();
    }

    /** Whether the master has ended a process module, and has not been online since. */
    boolean hasExitedSinceOnline() {
        return !isOnline() && exitAt != NEVER && exitAt >= offlineSince;
    }

    /** When the takeover began whose readings an image of this time may still show, or else that time. */
    long readSince(long time) {
        Long began = firstImages.lowerKey(time);
        return began != null && time - Math.min(time, firstImages.get(began)) < history.pollAge() ? began : time;
    }

    boolean isOnline() {
        return onlineFrom != NEVER;
    }

    boolean isOwed(Change value) {
        return debts.stream().anyMatch(debt -> debt.ours && !debt.forbidden && debt.repair.equals(value));
    }

    /** The controller has got these process outputs, or none in the parameter module. */
    void received(Bytes image) {
        step();
        if (image.isEmpty() && (!tookOver || takeoverBegan < exitAt)) {
            takeoverBegan = ticker.nanos();
            firstImages.put(takeoverBegan, Long.MAX_VALUE);
        }
        if (image.isEmpty() && !tookOver && !found && wire.hasProcessOutputs()) {
            // The station was reset between two routes, perhaps before the firmware had seen the last outputs.
            excuseAll(Excuse.PUT_BACK_INTERRUPTED);
        }
        tookOver |= image.isEmpty();
        if (!image.isEmpty()) {
            noteRejection();
        }
    }

    private void noteRejection() {
        for (int zone = 1; zone <= unit.zones; zone++) {
            rejectedAt = unit.device.hasRejectedSetpointSince(zone, ticker.nanos()) ? ticker.nanos() : rejectedAt;
        }
    }

    /** The firmware has made this change, which {@code inverse} would undo. Null if nothing may. */
    void cleared(Change change, Change inverse) {
        step();
        if (change instanceof Change.Stored) {
            damagedCells.add(change.zone());
            storesDue.remove(change.zone());
        }
        if (inverse == null) {
            return;
        }
        debts.removeIf(
                debt -> debt.repair.equals(change) && debt.ours && debt.excuse == null && close(Outcome.PUT_BACK));
        Debt debt = new Debt(inverse, ticker.nanos());
        boolean atStart = unit.device.isObeyingEmptyBuffer();
        emptyBufferAt = atStart ? ticker.nanos() : emptyBufferAt;
        debt.ours = atStart || ticker.nanos() - exitAt < 2 * MOMENT;
        debt.excuse =
                !atStart ? exitExcuse : tookOver && !wasLocal() && isSetpoint(inverse) ? null : Excuse.EMPTY_BUFFER;
        if (debt.excuse == null && ticker.nanos() - lostAt < MOMENT) {
            // The firmware is late, and still acts on the module that was lost.
            debt.excuse = Excuse.PUT_BACK_INTERRUPTED;
        }
        if (traits.has(Habit.APPLIES_EMPTY_BUFFER) && !exitWasOnline && debt.excuse == null && !isSetpoint(inverse)) {
            debt.excuse = Excuse.EMPTY_BUFFER;
        }
        if (inverse instanceof Change.OfMode mode
                && mode.active()
                && (mode.mode() == Mode.ON || mode.mode() == Mode.COOLING_DOWN)) {
            boolean sawStatus = exitWasOnline && !atStart;
            debt.forbidden = mode.mode() == Mode.COOLING_DOWN
                    || (sawStatus && history.couldStopThroughout(mode.zone(), exitAt - NOTICE));
            if (debt.excuse == null
                    && (debt.forbidden || !sawStatus || history.couldStopSince(mode.zone(), exitAt - NOTICE))) {
                debt.excuse = Excuse.LEFT_OFF;
            }
        }
        if (history.hasScaleMismatch()
                && inverse instanceof Change.OfMode mode
                && (mode.mode() == Mode.ON || mode.mode() == Mode.SECOND_SETPOINT)
                && debt.excuse == null) {
            debt.excuse = Excuse.LEFT_COLD;
        }
        if (isOutsideLimits(inverse)) {
            debt.excuse = Excuse.OUTSIDE_LIMITS;
        } else if (isRounding(inverse, change)) {
            debt.excuse = Excuse.ROUNDED_SETPOINT;
        }
        disturbedByUs |= debt.ours;
        debts.add(debt);
    }

    /** The master's own outputs have made a change that this one must undo. */
    void owe(Change repair) {
        Debt debt = new Debt(repair, ticker.nanos());
        debt.ours = true;
        debts.add(debt);
    }

    /** Whether the firmware has done so where no look at the status could show it before the first outputs. */
    boolean hasObeyedEmptyBufferUnseen() {
        return traits.showsStatus()
                ? wasLocal() && ticker.nanos() - emptyBufferAt < NOTICE
                : emptyBufferAt != NEVER && (onlineFrom == NEVER || ticker.nanos() - emptyBufferAt < 2 * MOMENT);
    }

    private boolean isOutsideLimits(Change repair) {
        return repair instanceof Change.OfParameter setpoint
                && setpoint.value() != DeviceHistory.withinLimits(unit, setpoint.zone(), setpoint.value());
    }

    private static boolean isSetpoint(Change change) {
        return change instanceof Change.OfParameter;
    }

    /** A command has asked for this change as well, so it need not be put back. */
    void waive(Change inverse, Excuse excuse) {
        debts.stream()
                .filter(debt -> debt.repair.equals(inverse) && debt.excuse == null)
                .forEach(debt -> debt.excuse = excuse);
    }

    /** A failed write's setpoint need not be put back once the setpoint from before that write is. */
    void takenBack(Collection<Change> asked, Change by) {
        debts.removeIf(debt -> debt.ours
                && isSetpoint(by)
                && isSetpoint(debt.repair)
                && asked.contains(debt.repair)
                && close(Outcome.PUT_BACK));
    }

    /** Closes the debt of a setpoint that lies within a degree of this one, and returns whether there was one. */
    boolean repaysRoughly(Change.OfParameter change) {
        return debts.removeIf(debt -> debt.ours
                && debt.repair instanceof Change.OfParameter owed
                && owed.zone() == change.zone()
                && Math.abs(owed.value() - change.value()) < 1);
    }

    /** Whether the master has not been online since a loss or a restart that came before this time. */
    boolean isOfflineSinceBefore(long time) {
        return !isOnline() && offlineSince < time;
    }

    /** Whether this change of the master's puts back what it may. */
    boolean isPutBack(Change change) {
        if (change instanceof Change.Stored stored) {
            // Damage that was stored is stored over once, also by a setpoint that takes a failed write back.
            return stored.code() == Codes.SETPOINT
                    && (storesDue.remove(stored.zone())
                            || landsLate(change)
                            || (mayUseTheImage() && damagedCells.remove(stored.zone())));
        }
        List<Debt> repaid = debts.stream()
                .filter(debt -> debt.ours
                        && !debt.forbidden
                        && (debt.repair.equals(change)
                                || isRounding(debt.repair, change)
                                || (rounded.contains(change) && isRounding(change, debt.repair))))
                .toList();
        if (repaid.isEmpty()) {
            return landsLate(change) || addsTenths(change);
        }
        for (Debt debt : repaid) {
            debts.remove(debt);
            close(debt.excuse == Excuse.RESET_BEFORE_EXIT ? debt.excuse : Outcome.PUT_BACK);
            if (isStopLate()
                    && debt.repair instanceof Change.OfParameter exact
                    && exact.value() % 1 != 0
                    && traits.has(Habit.SHOWS_WHOLE_DEGREES)) {
                // The channel's rounded write may follow the image's, which then sets the tenths once more.
                Change stored = new Change.Stored(exact.zone(), Codes.SETPOINT);
                mayLandLate.addAll(List.of(inWholeDegrees(exact), stored, exact, stored));
            }
            if (!debt.repair.equals(change) && rounded.add(debt.repair)) {
                verdicts.count(Excuse.ROUNDED_SETPOINT);
            }
        }
        boolean isUnseen = repaid.get(0).excuse == Excuse.ROUNDED_SETPOINT
                && !unit.model.name().startsWith("r2");
        if (isSetpoint(change) && damagedCells.remove(change.zone())) {
            if (!isUnseen && !isOnline()) {
                storesDue.add(change.zone());
            }
            if (wire.hasProcessOutputs()) {
                mayLandLate.add(new Change.Stored(change.zone(), Codes.SETPOINT));
            }
        }
        if (change.equals(new Change.OfMode(change.zone(), Mode.ON, true))
                && debts.stream()
                        .anyMatch(debt -> debt.repair.zone() == change.zone()
                                && isSetpoint(debt.repair)
                                && debt.ours
                                && debt.excuse == null
                                && !history.hasScaleMismatch())) {
            verdicts.breach("heating was put back before the setpoint of zone " + change.zone());
        }
        return true;
    }

    /** An R2400 or R2500 stores that, and an R4000 does if these outputs put back. */
    private boolean addsTenths(Change change) {
        if (!rounded.remove(change)) {
            return false;
        }
        if (unit.model.name().startsWith("r2")) {
            storesDue.add(change.zone());
        } else if (mayUseTheImage()) {
            mayLandLate.add(new Change.Stored(change.zone(), Codes.SETPOINT));
        }
        return true;
    }

    private boolean landsLate(Change change) {
        return mayLandLate.remove(change) && verdicts.count(Excuse.LATE_REQUEST);
    }

    private boolean isRounding(Change exact, Change change) {
        return traits.has(Habit.SHOWS_WHOLE_DEGREES)
                && unit.model.isMultizone()
                && exact instanceof Change.OfParameter tenths
                && change.equals(inWholeDegrees(tenths));
    }

    private static Change inWholeDegrees(Change.OfParameter setpoint) {
        return new Change.OfParameter(setpoint.zone(), Codes.SETPOINT, (double) Math.round(setpoint.value()));
    }

    private boolean close(Enum<?> how) {
        return verdicts.count(Outcome.DISTURBED) && verdicts.count(how);
    }

    /** The master has lost the station, or was killed. It puts nothing back from here on. */
    void interrupted() {
        step();
        verdicts.note(() -> "lost to the master");
        lostAt = ticker.nanos();
        if (tookOver && !wire.hasProcessOutputs()) {
            channelCutShort();
        }
        forgotten();
        exitExcuse = exitExcuse == null ? Excuse.PUT_BACK_INTERRUPTED : exitExcuse;
        excuseAll(Excuse.PUT_BACK_INTERRUPTED);
    }

    void stopBegins() {
        stopBegan = ticker.nanos();
    }

    /** Whether a stop has used up its time for the parameter channel, and its last outputs may still take effect. */
    boolean isStopLate() {
        long taken = ticker.nanos() - stopBegan;
        return !isOnline()
                && taken >= Duration.ofMillis(4500).toNanos()
                && taken < Duration.ofSeconds(6).toNanos() + MOMENT;
    }

    /** A put-back through the channel was ended early, so one of its writes may be waiting in the firmware. */
    void channelCutShort() {
        debts.stream().filter(debt -> debt.ours && !debt.forbidden).forEach(debt -> {
            mayLandLate.add(debt.repair);
            mayLandLate.add(new Change.Stored(debt.repair.zone(), Codes.SETPOINT));
        });
    }

    /** The route has ended, and the next knows nothing of the outputs. */
    void forgotten() {
        offlineSince = isOnline() ? ticker.nanos() : offlineSince;
        onlineFrom = NEVER;
        tookOver = false;
        found = false;
        firstImages.clear();
    }

    void excuseAll(Excuse excuse) {
        debts.forEach(debt -> debt.excuse = debt.excuse == null ? excuse : debt.excuse);
    }

    /** The master has published a good image of this time. */
    void online(long time) {
        step();
        Optional.ofNullable(firstImages.lowerKey(time)).ifPresent(began -> firstImages.merge(began, time, Math::min));
        if (onlineFrom == NEVER && time > exitAt && time == ticker.nanos()) {
            onlineFrom = wire.exchangeTime();

            if (tookOver) {
                mayLandLate.clear();
            }
        }
    }

    /** The master has done all that it will, and the firmware has seen that. */
    void settle() {
        for (Debt debt : debts) {
            if (debt.ours && debt.excuse == null && isOutsideLimits(debt.repair)) {
                // A limit that was being written at the stop may have landed after the clearing.
                close(Excuse.OUTSIDE_LIMITS);
            } else if (debt.ours && debt.excuse == null) {
                verdicts.breach("changed by our own doing, and not put back: " + debt.repair);
            } else if (debt.ours && debt.excuse != Excuse.RESET_BEFORE_EXIT) {
                close(debt.excuse);
            }
        }
        debts.clear();
        disturbedByUs = false;
        damagedCells.clear();
    }

    /** To be called once the firmware has acted on a telegram. A repair and its store come in the same one. */
    void requireStores() {
        if (!storesDue.isEmpty() && !(traits.has(Habit.APPLIES_EMPTY_BUFFER) && verdicts.count(Excuse.EMPTY_BUFFER))) {
            verdicts.breach("the damage was stored, and the repair was not: zones " + storesDue);
        }
        storesDue.clear();
    }
}
