// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.dp.master;

import static java.util.Objects.requireNonNull;

import io.github.singledp.dp.Ticker;
import io.github.singledp.dp.line.Line;
import io.github.singledp.dp.line.Port;
import io.github.singledp.dp.telegram.SlaveParameters;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A DP-V0 class 1 master, alone on its bus. It passes no token, and never sends Global_Control. */
public final class Master extends Bus {
    static final Duration LEAST_WATCHDOG = Duration.ofSeconds(2);

    private static final long LONGEST_WIND_DOWN = Duration.ofSeconds(6).toNanos();

    private record Departure(long deadline, CompletableFuture<Void> done) {}

    private final List<Station> stations = new ArrayList<>();
    private final Map<Station, Departure> leaving = new LinkedHashMap<>();
    private final Schedule schedule;
    private @Nullable Link link;
    private boolean wasClear;
    private boolean servedOutOfTurn;

    public Master(Port port, BusSettings settings, Ticker ticker) {
        super(port, settings, ticker);
        Duration stated = settings.watchdog();
        Duration shortest = stated == null || stated.isZero() ? LEAST_WATCHDOG : stated;
        this.schedule = new Schedule(stations, settings.cycleTime(), shortest.dividedBy(4));
    }

    /** Starts to serve a station whose address is not attached yet. Any thread may call it. */
    public StationStatistics attach(StationSettings station, Device device) {
        if (station.address() == settings.masterAddress()) {
            throw new IllegalArgumentException(
                    "the station address %s is also masterAddress=%s; choose another masterAddress, such as 0"
                            .formatted(station.address(), settings.masterAddress()));
        }
        StationStatistics statistics = new StationStatistics();
        execute(() -> stations.add(new Station(station, settings, device, statistics, this::usualWatchdog)));
        return statistics;
    }

    @Override
    public CompletableFuture<Void> detach(int address) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        execute(() -> stations.stream()
                .filter(station -> station.address == address && !leaving.containsKey(station))
                .findFirst()
                .ifPresentOrElse(
                        station -> {
                            leaving.put(station, new Departure(ticker.nanos() + LONGEST_WIND_DOWN, done));
                            leaveIfDone(station, ticker.nanos());
                        },
                        () -> done.complete(null)));
        return done;
    }

    @Override
    public Duration cycleTime() {
        return schedule.lastCycle();
    }

    /** Twice a cycle in which every station takes its whole timeout. */
    private Duration usualWatchdog() {
        Duration worstCycle = settings.cycleTime()
                .plus(settings.replyTimeout().multipliedBy(stations.size()))
                .plusNanos(stations.stream().mapToLong(Station::exchangeNanos).sum());
        return Collections.min(List.of(
                SlaveParameters.LONGEST_WATCHDOG,
                Collections.max(List.of(LEAST_WATCHDOG, worstCycle.multipliedBy(2)))));
    }

    @Override
    void opened(Line opened) {
        link = new Link(opened, settings, ticker);
        wasClear = false;
    }

    @Override
    void closed() {
        link = null;
    }

    @Override
    void work() throws IOException {
        Link open = requireNonNull(link);
        long now = ticker.nanos();
        if (!open.isClear()) {
            wasClear = false;
            Fault obstacle = open.obstacle();
            if (obstacle != null) {
                loseAll(obstacle, now);
            }
            open.listenUntil(now + SLICE);
            return;
        }
        if (!wasClear) {
            wasClear = true;
            stations.forEach(Station::wake);
        }
        if (!leaving.isEmpty()) {
            List.copyOf(leaving.keySet()).forEach(station -> leaveIfDone(station, now));
        }
        Station station = next(now);
        if (station == null) {
            open.listenUntil(Math.min(schedule.nextTurn(now), now + SLICE));
        } else {
            serve(open, station, now);
        }
    }

    /**
     * Whoever stops a route waits for its station to leave, so that does not wait for its turn. While it winds down, it
     * shares the bus evenly with those that stay. Of those in a hurry the first to be detached goes first, so that a bus
     * too full for all to wind down in time still sees some through. The others take turns, and none is starved.
     */
    private @Nullable Station next(long now) {
        boolean othersTurn = servedOutOfTurn && leaving.size() < stations.size();
        Station hurried = null;
        Station longestWaiting = null;
        for (Station station : leaving.keySet()) {
            if (station.due() <= now && (station.hasLeft() || !othersTurn)) {
                hurried = hurried == null && station.runsBetweenCycles() ? station : hurried;
                longestWaiting =
                        longestWaiting == null || station.due() < longestWaiting.due() ? station : longestWaiting;
            }
        }
        servedOutOfTurn = longestWaiting != null;
        if (longestWaiting == null) {
            return schedule.next(now);
        }
        return hurried == null || longestWaiting.isHungry(now) ? longestWaiting : hurried;
    }

    private void serve(Link open, Station station, long start) throws IOException {
        boolean probe = station.isAbsent();
        Outcome outcome = open.send(
                station.request(start),
                station.replyNanos(),
                settings.cycleTime().isZero() ? station.promptNanos() : 0);
        long now = ticker.nanos();
        if (outcome instanceof Outcome.Reply reply) {
            station.answered(reply.telegram(), now);
        } else if (outcome instanceof Outcome.Miss miss && miss != Outcome.Miss.YIELDED) {
            station.missed(miss, now);
            schedule.missed(station, probe, start, now);
        }
        leaveIfDone(station, now);
        Fault obstacle = open.obstacle();
        if (obstacle != null) {
            loseAll(obstacle, now);
        }
    }

    @Override
    void tick(long now) {
        for (Station station : stations) {
            if (!leaving.containsKey(station)) {
                station.device.tick(now);
            }
        }
    }

    @Override
    void loseAll(Fault fault, long now) {
        for (Station station : List.copyOf(stations)) {
            station.lose(fault, now);
            leaveIfDone(station, now);
        }
    }

    private void leaveIfDone(Station station, long now) {
        Departure departure = leaving.get(station);
        if (departure == null) {
            return;
        }
        boolean canSend = link != null && link.isClear();
        boolean mustGo = !canSend || station.isAbsent() || now >= departure.deadline();
        // A retry repeats the outputs, so the device must not give up the write in them before that is over.
        if (!station.hasLeft() && (mustGo || (!station.isMidExchange() && !station.device.windsDown(now)))) {
            station.leave(canSend, now);
        }
        if (station.isGone()) {
            stations.remove(station);
            leaving.remove(station);
            departure.done().complete(null);
        }
    }
}
