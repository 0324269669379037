// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.internal.control.eeprom;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.ZoneParameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** Rations one controller's EEPROM writes, cell by cell. It outlives reconnects and restarts of routes. */
public final class WearGuard {
    /** A burst of writes at once, then one per interval. An interval of zero sets no limit. */
    public record Budget(int burst, Duration interval) {}

    /** For each cell, the time at which its whole burst is available again. */
    private final Map<ZoneParameter, Long> recoveredAt = new HashMap<>();

    private final Map<ZoneParameter, BigDecimal> stored = new HashMap<>();
    private long writes;

    /** Throws a {@link Refusal} if its cell has no write left. */
    public synchronized void check(ZoneParameter target, Budget budget, long now) {
        long wait = recoveredAt.getOrDefault(cellOf(target), now)
                - now
                - (budget.burst() - 1) * budget.interval().toNanos();
        if (wait > 0 && !budget.interval().isZero()) {
            throw new Refusal(
                    Reason.WEAR_LIMIT,
                    ("storing %s this often would wear out the EEPROM; the next write is allowed in %s s."
                                    + " Write it less often, leave out persist, use the controller's own ramp, or lower eepromInterval")
                            .formatted(
                                    target.parameter().name(),
                                    Duration.ofNanos(wait).toSeconds() + 1));
        }
    }

    public synchronized void charge(ZoneParameter target, Budget budget, long now) {
        recoveredAt.put(
                cellOf(target),
                Math.max(now, recoveredAt.getOrDefault(cellOf(target), now))
                        + budget.interval().toNanos());
        writes++;
    }

    /** The controller refused the write, so nothing was stored. */
    public synchronized void refund(ZoneParameter target, Budget budget) {
        recoveredAt.computeIfPresent(
                cellOf(target), (same, time) -> time - budget.interval().toNanos());
    }

    /** Whether we stored this value last, and have seen no sign of a change since. */
    public synchronized boolean holds(ZoneParameter target, BigDecimal value) {
        BigDecimal last = stored.get(target);
        return last != null && last.compareTo(value) == 0;
    }

    public synchronized void remember(ZoneParameter target, BigDecimal value) {
        stored.put(target, value);
    }

    public synchronized void forget(ZoneParameter target) {
        stored.keySet().removeIf(each -> cellOf(each).equals(cellOf(target)));
    }

    public synchronized void forgetOthersThan(ZoneParameter target) {
        stored.keySet().retainAll(Set.of(target));
    }

    public synchronized void forgetAll() {
        stored.clear();
    }

    public synchronized long writes() {
        return writes;
    }

    /** A device-wide parameter has one cell, whichever zone is named. */
    private static ZoneParameter cellOf(ZoneParameter target) {
        return target.parameter().deviceWide() ? new ZoneParameter(1, target.parameter()) : target;
    }
}
