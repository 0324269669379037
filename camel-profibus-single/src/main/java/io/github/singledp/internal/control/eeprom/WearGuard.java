package io.github.singledp.internal.control.eeprom;

import io.github.singledp.Reason;
import io.github.singledp.internal.command.Refusal;
import io.github.singledp.internal.image.ZoneParameter;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Rations one controller's EEPROM writes, target by target. It outlives reconnects and restarts of routes. */
public final class WearGuard {
    /** A burst of writes at once, then one per interval. An interval of zero sets no limit. */
    public record Budget(int burst, Duration interval) {}

    /** For each target, the time at which its whole burst is available again. */
    private final Map<ZoneParameter, Long> recoveredAt = new HashMap<>();

    private final Map<ZoneParameter, BigDecimal> stored = new HashMap<>();
    private long writes;

    /** Throws a {@link Refusal} if the target has no write left. */
    synchronized void check(ZoneParameter target, Budget budget, long now) {
        long wait = recoveredAt.getOrDefault(target, now)
                - now
                - (budget.burst() - 1) * budget.interval().toNanos();
        if (wait > 0 && !budget.interval().isZero()) {
            throw new Refusal(
                    Reason.WEAR_LIMIT,
                    ("storing %s this often would wear out the EEPROM; the next write is allowed in %d s."
                                    + " Write it less often, leave out persist, use the controller's own ramp, or lower eepromInterval")
                            .formatted(
                                    target.parameter().name(),
                                    Duration.ofNanos(wait).toSeconds() + 1));
        }
    }

    synchronized void spend(ZoneParameter target, Budget budget, long now) {
        recoveredAt.put(
                target,
                Math.max(now, recoveredAt.getOrDefault(target, now))
                        + budget.interval().toNanos());
        writes++;
    }

    /** The controller refused the write, so nothing was stored. */
    synchronized void refund(ZoneParameter target, Budget budget) {
        recoveredAt.computeIfPresent(
                target, (same, time) -> time - budget.interval().toNanos());
    }

    /** Whether we stored this value last, and have seen no sign of a change since. */
    public synchronized boolean holds(ZoneParameter target, BigDecimal value) {
        BigDecimal last = stored.get(target);
        return last != null && last.compareTo(value) == 0;
    }

    synchronized void remember(ZoneParameter target, BigDecimal value) {
        stored.put(target, value);
    }

    public synchronized void forget(ZoneParameter target) {
        stored.remove(target);
    }

    public synchronized void forgetAll() {
        stored.clear();
    }

    public synchronized long writes() {
        return writes;
    }
}
