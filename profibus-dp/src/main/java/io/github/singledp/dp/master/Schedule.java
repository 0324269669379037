// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides whose turn it is, so that absent and failing stations cannot starve the others. */
final class Schedule {
    private static final long IDLE_MEMORY = Duration.ofSeconds(1).toNanos();

    private final List<Station> stations;
    private final long cycleTime;
    private final long retryBudget;
    private final Deque<Station> round = new ArrayDeque<>();
    private @Nullable Station retrying;
    private long lostInRound;
    private long cycleStart = -1;
    private long nextProbe;
    private long spareUntil;
    private volatile long lastCycleNanos;

    /** @param retryBudget once misses have cost a round this long, retries wait for the next round */
    Schedule(List<Station> stations, Duration cycleTime, Duration retryBudget) {
        this.stations = stations;
        this.cycleTime = cycleTime.toNanos();
        this.retryBudget = retryBudget.toNanos();
    }

    /** The station to serve now, or null if none is due. */
    @Nullable
    Station next(long now) {
        Station again = retrying;
        retrying = null;
        if (again != null && again.isRetrying()) {
            return again;
        }
        if (round.isEmpty()) {
            plan(now);
        }
        for (Station station = round.poll(); station != null; station = round.poll()) {
            // A station that is leaving is also served out of turn, and may have begun a pause since the round was
            // planned.
            if (!station.isGone() && (station.isAbsent() || station.due() <= now)) {
                return station;
            }
        }
        spareUntil = now + IDLE_MEMORY;
        return null;
    }

    /** A cycle serves every present station. Between cycles, rounds serve those with work to do. Absent ones come last. */
    private void plan(long now) {
        boolean cycle = now >= nextCycle();
        if (cycle) {
            lastCycleNanos = cycleStart < 0 ? 0 : now - cycleStart;
            cycleStart = now;
        }
        lostInRound = 0;
        List<Station> absent = new ArrayList<>();
        for (Station station : stations) {
            if (station.isAbsent()) {
                if (Math.max(probeDue(station, now), nextProbe) <= now) {
                    absent.add(station);
                }
            } else if ((cycle || station.runsBetweenCycles()) && station.due() <= now) {
                round.add(station);
            }
        }
        absent.sort(Comparator.comparingLong(Station::due));
        round.addAll(absent);
    }

    /** A chip that searches for the baud rate needs many telegrams, and gets them while the bus has time to spare. */
    private long probeDue(Station station, long now) {
        return station.isSilent() && now < spareUntil ? now : station.due();
    }

    /** Notes an attempt that took from {@code start} to {@code now} and got no reply. */
    void missed(Station station, boolean wasProbe, long start, long now) {
        lostInRound += now - start;
        if (station.isRetrying() && lostInRound < retryBudget) {
            retrying = station;
        }
        // Absent stations get at most half of the time while others are present.
        if (wasProbe && stations.stream().anyMatch(other -> !other.isAbsent())) {
            nextProbe = now + lostInRound;
            if (lostInRound >= Math.min(retryBudget, lastCycleNanos / 4)) {
                round.removeIf(Station::isAbsent);
            }
        }
    }

    /** When {@link #next} will have a station again. */
    long nextTurn(long now) {
        long turn = Long.MAX_VALUE;
        for (Station station : stations) {
            long earliest = station.isAbsent() ? nextProbe : station.runsBetweenCycles() ? 0 : nextCycle();
            turn = Math.min(turn, Math.max(earliest, probeDue(station, now)));
        }
        return turn;
    }

    private long nextCycle() {
        return cycleStart < 0 ? 0 : cycleStart + cycleTime;
    }

    Duration lastCycle() {
        return Duration.ofNanos(lastCycleNanos);
    }
}
