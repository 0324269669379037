package io.github.singledp.internal.control;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.Cell;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Rations one controller's EEPROM writes, cell by cell. It outlives reconnects and restarts of routes. */
public final class WearGuard {
    /** A burst of writes at once, then one per interval. An interval of zero sets no limit. */
    public record Budget(int burst, Duration interval) {}

    /** For each cell, the time at which its whole burst is available again. */
    private final Map<Cell, Long> recoveredAt = new HashMap<>();

    private final Map<Cell, BigDecimal> stored = new HashMap<>();
    private long writes;

    /** Throws a {@link Refusal} if the cell has no write left. */
    synchronized void check(Cell cell, Budget budget, long now) {
        long wait = recoveredAt.getOrDefault(cell, now)
                - now
                - (budget.burst() - 1) * budget.interval().toNanos();
        if (wait > 0 && !budget.interval().isZero()) {
            throw new Refusal(
                    Reason.WEAR_LIMIT,
                    ("storing %s this often would wear out the EEPROM; the next write is allowed in %d s."
                                    + " Write it less often, leave out persist, use the controller's own ramp, or lower eepromInterval")
                            .formatted(
                                    cell.parameter().name(),
                                    Duration.ofNanos(wait).toSeconds() + 1));
        }
    }

    synchronized void spend(Cell cell, Budget budget, long now) {
        recoveredAt.put(
                cell,
                Math.max(now, recoveredAt.getOrDefault(cell, now))
                        + budget.interval().toNanos());
        writes++;
    }

    /** The controller refused the write, so nothing was stored. */
    synchronized void refund(Cell cell, Budget budget) {
        recoveredAt.computeIfPresent(
                cell, (same, time) -> time - budget.interval().toNanos());
    }

    /** Whether we stored this value last, and have seen no sign of a change since. */
    synchronized boolean holds(Cell cell, BigDecimal value) {
        BigDecimal last = stored.get(cell);
        return last != null && last.compareTo(value) == 0;
    }

    synchronized void remember(Cell cell, BigDecimal value) {
        stored.put(cell, value);
    }

    synchronized void forget(Cell cell) {
        stored.remove(cell);
    }

    synchronized void forgetAll() {
        stored.clear();
    }

    public synchronized long writes() {
        return writes;
    }
}
