// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.verification;

import io.github.singledp.dp.Bytes;
import io.github.singledp.dp.Ticker;
import io.github.singledp.simulator.Change;
import io.github.singledp.simulator.Mode;
import io.github.singledp.verification.VirtualPlant.Unit;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Watches the process outputs as they reach a controller: they hold only what it has had, or what a user has asked for.
 * It is written from the manuals' bit tables.
 */
final class WireReferee {

    /** A longer pause between two exchanges is a gap. */
    private static final long LONGEST_CYCLE = Duration.ofMillis(400).toNanos();

    private static final Map<Mode, Integer> SINGLE_BITS = Map.of(
            Mode.ON, 0x01,
            Mode.COOLING_DOWN, 0x02,
            Mode.EXTERNAL_SENSOR, 0x04,
            Mode.LEAK_STOP, 0x08,
            Mode.EVACUATING, 0x10,
            Mode.SECOND_SETPOINT, 0x20,
            Mode.TUNING, 0x40);
    private static final Map<Mode, Integer> ELOTECH_BITS =
            Map.of(Mode.ON, 0x01, Mode.TUNING, 0x02, Mode.SECOND_SETPOINT, 0x08);

    private final Unit unit;
    private final Traits traits;
    private final Ticker ticker;
    private final Verdicts verdicts;
    private final Predicate<Change> isAsked;
    private final long memory;

    /** What the controller has had, with setpoints as the image's raw numbers, and until when in exchange time. */
    private final Map<Change, Long> hadUntil = new HashMap<>();

    /** False while the exchanges are a gateway's own, or a mishap keeps the news from the master. */
    BooleanSupplier isMastersTime = () -> true;

    private Set<Change> present = Set.of();
    private Bytes last = Bytes.EMPTY;
    private Bytes lastProcess = Bytes.EMPTY;
    private Set<Change> standing = Set.of();
    private long exchangeTime;
    private long exchangedAt;

    /** {@code memory} is how long it may take the master to notice that the controller no longer has a value. */
    WireReferee(Unit unit, Traits traits, Ticker ticker, Verdicts verdicts, long memory, Predicate<Change> isAsked) {
        this.unit = unit;
        this.traits = traits;
        this.ticker = ticker;
        this.verdicts = verdicts;
        this.memory = memory;
        this.isAsked = isAsked;
    }

    /** The time that the controller has spent exchanging data, without the gaps. */
    long exchangeTime() {
        return exchangeTime;
    }

    /** Whether it has had process outputs since it was last in the parameter module. */
    boolean hasProcessOutputs() {
        return !last.isEmpty();
    }

    /** To be called whenever the controller may have changed. */
    void sample() {
        Set<Change> now = new HashSet<>();
        for (int zone = 1; zone <= unit.zones; zone++) {
            now.add(setpoint(
                    zone,
                    unit.device
                            .shownInImage(zone, Codes.SETPOINT)
                            .unscaledValue()
                            .intValue()));
            if (!traits.showsStatus() || !unit.device.isRemote()) {
                // The channel may have another scale, unseen so far. Any change that this causes is judged.
                now.add(setpoint(
                        zone,
                        unit.device.shown(zone, Codes.SETPOINT).unscaledValue().intValue()));
            }
            for (Mode mode : bits().keySet()) {
                now.add(new Change.OfMode(zone, mode, unit.device.is(zone, mode)));
            }
        }
        present.forEach(value -> hadUntil.put(value, exchangeTime));
        present = now;
    }

    /** An earlier tuning may have run out unsampled. */
    void tuningBegan(int zone) {
        hadUntil.put(new Change.OfMode(zone, Mode.TUNING, false), exchangeTime);
    }

    private Map<Mode, Integer> bits() {
        return unit.model.isMultizone() ? ELOTECH_BITS : SINGLE_BITS;
    }

    private static Change setpoint(int zone, int raw) {
        return new Change.OfParameter(zone, Codes.SETPOINT, raw);
    }

    /** For outputs that are not ours to judge. */
    void passedOn(Bytes image) {
        long pause = ticker.nanos() - exchangedAt;
        exchangeTime += pause > LONGEST_CYCLE || !isMastersTime.getAsBoolean() ? 0 : pause;
        exchangedAt = ticker.nanos();
        if (!image.equals(last)) {
            verdicts.note(() -> "outputs: " + (image.isEmpty() ? "none, in the parameter module" : image));
        }
        last = image;
        lastProcess = image.isEmpty() ? lastProcess : image;
    }

    void received(Bytes image) {
        Bytes before = last;
        passedOn(image);
        if (!image.equals(before) && !image.isEmpty()) {
            sample();
            Set<Change> sent = decode(image);
            sent.stream().filter(value -> !standing.contains(value)).forEach(this::judge);
            standing = sent;
        }
        standing = image.isEmpty() ? Set.of() : standing;
    }

    private Set<Change> decode(Bytes image) {
        Set<Change> values = new HashSet<>();
        for (int zone = 1; zone <= unit.zones; zone++) {
            int at = 3 * (zone - 1);
            int control = image.unsigned(at + 2) ^ (unit.model.isMultizone() ? 0x01 : 0);
            values.add(setpoint(zone, image.signed16(at)));
            for (Map.Entry<Mode, Integer> bit : bits().entrySet()) {
                values.add(new Change.OfMode(zone, bit.getKey(), (control & bit.getValue()) != 0));
            }
        }
        return values;
    }

    private void judge(Change value) {
        if (!hasHad(value) && !isAsked.test(inDegrees(value)) && !wasAskedInTheOldUnit(value) && !isExcused(value)) {
            verdicts.breach(
                    "the outputs hold what the controller never had, and nobody asked for: " + inDegrees(value));
        }
    }

    /** The operator may change the unit while a command's setpoint is on its way. Local mode ignores that setpoint. */
    private boolean wasAskedInTheOldUnit(Change value) {
        return !unit.device.isRemote()
                && value instanceof Change.OfParameter raw
                && isAsked.test(new Change.OfParameter(raw.zone(), raw.code(), raw.value() / (places() == 1 ? 1 : 10)));
    }

    private boolean hasHad(Change value) {
        // A low bit starts no evacuation, and ends none.
        return value.equals(new Change.OfMode(1, Mode.EVACUATING, false))
                || present.contains(value)
                || hadUntil.getOrDefault(value, Long.MIN_VALUE) >= exchangeTime - memory;
    }

    private Change inDegrees(Change value) {
        return value instanceof Change.OfParameter raw
                ? new Change.OfParameter(raw.zone(), raw.code(), raw.value() / (places() == 1 ? 10 : 1))
                : value;
    }

    private int places() {
        return unit.device.shownInImage(1, Codes.SETPOINT).scale();
    }

    private boolean isExcused(Change value) {
        // Whether tenths were lost or kept with a reason is judged by the change that this causes.
        return value instanceof Change.OfParameter raw
                && unit.device.shown(1, Codes.SETPOINT).scale() < places()
                && IntStream.rangeClosed(-9, 9)
                        .anyMatch(tenths -> hasHad(setpoint(raw.zone(), (int) raw.value() + tenths)));
    }

    /** What the outputs hold now, with setpoints as the image's raw numbers. */
    Set<Change> standing() {
        return standing;
    }

    boolean holdsSetpointBelowZero(int zone) {
        return !last.isEmpty() && last.signed16(3 * (zone - 1)) < 0;
    }

    /** Whether the setpoint in the last process outputs is this one, or is beyond this limit. */
    boolean holds(Change.OfParameter setpoint) {
        return !lastProcess.isEmpty()
                && inDegrees(setpoint(setpoint.zone(), lastProcess.signed16(3 * (setpoint.zone() - 1))))
                        instanceof Change.OfParameter sent
                && setpoint.value() == DeviceHistory.withinLimits(unit, sent.zone(), sent.value());
    }
}
