// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import static java.util.Objects.requireNonNullElse;

import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages for one destination, in order, until it confirms them. They start in memory, and move to disk only if they
 * have to wait, so a healthy gateway does not wear its memory card. A disk that fails never stops the flow: then they stay
 * in memory. Any thread may add; one delivers.
 */
public final class Outbox implements AutoCloseable {
    static final Duration TICK = Duration.ofMillis(250);

    /** How many entries a reader looks at before it lets others have the lock. */
    private static final int MOST_PER_LOOK = 2000;

    /** What waits now, and what was given up since the start. */
    public record Counts(long waiting, long lostMeasurements, long lostEvents) {}

    /** {@code dueAtTick} is when it has waited too long to stay in memory. */
    private record Held(Entry entry, long dueAtTick) {}

    private final Storage storage;
    private final QuietLog log;
    private final long lingerTicks;
    private final Disk disk;

    /** By id. All of these are newer than those on the disk. */
    private final NavigableMap<Long, Held> inMemory = new TreeMap<>();

    private long bytesInMemory;
    private long ticks;
    private long lastId;
    private long lastEventId;
    private long lostMeasurements;
    private long lostEvents;
    private long reportedLosses;
    private boolean closed;

    /** @param linger how much longer than half a second measured values may stay in memory */
    public Outbox(Storage storage, Duration linger, QuietLog log) {
        this.storage = storage;
        this.log = log;
        this.lingerTicks = linger.dividedBy(TICK);
        this.disk = new Disk(storage, log, this::countLoss);
    }

    /** Returns the id of the new entry. */
    public synchronized long add(String target, String payload, Kind kind) {
        Entry entry = new Entry(++lastId, target, payload, kind);
        lastEventId = kind == Kind.EVENT ? lastId : lastEventId;
        inMemory.put(lastId, new Held(entry, ticks + 2 + (kind == Kind.EVENT ? 0 : lingerTicks)));
        bytesInMemory += entry.size();
        if (bytesInMemory > storage.memoryLimitBytes()) {
            moveToDisk();
        }
        while (bytesInMemory > storage.memoryLimitBytes()) {
            Entry evicted = held().filter(each -> each.kind() == Kind.MEASUREMENT)
                    .findFirst()
                    .orElseGet(() -> inMemory.firstEntry().getValue().entry());
            removeFromMemory(evicted.id());
            countLoss(evicted.kind());
        }
        notifyAll();
        return entry.id();
    }

    public synchronized long lastId() {
        return lastId;
    }

    public synchronized long lastEventId() {
        return lastEventId;
    }

    /** Returns once there is an entry after this id, or the patience is over. */
    public synchronized void awaitAfter(long id, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (lastId <= id && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }

    /** Begins with the oldest entry. What it passes over, and what is not confirmed, stays in the outbox. */
    public Reader reader(Predicate<Entry> wanted) {
        return new Reader(wanted);
    }

    /** Goes through the entries once, in order. It starts over when a store has been opened anew. */
    public final class Reader {
        private static final long START = Long.MIN_VALUE / 2;

        private final Predicate<Entry> wanted;
        private long position = START;
        private int openings = -1;

        private Reader(Predicate<Entry> wanted) {
            this.wanted = wanted;
        }

        /** It may return fewer although more are waiting. */
        public List<Entry> next(int most) {
            return next(most, Long.MAX_VALUE);
        }

        /** Looks no further than to this id. */
        public List<Entry> next(int most, long upTo) {
            synchronized (Outbox.this) {
                if (openings != disk.openings()) {
                    openings = disk.openings();
                    rewind();
                }
                List<Entry> found = new ArrayList<>();
                long end = Math.min(lastId, upTo);
                for (int seen = 0; found.size() < most && position < end && seen < MOST_PER_LOOK; ) {
                    List<Entry> page = after(position, most - found.size());
                    if (page == null) {
                        break;
                    }
                    page.stream()
                            .filter(entry -> entry.id() <= end && !disk.isConfirmed(entry) && wanted.test(entry))
                            .forEach(found::add);
                    position = page.isEmpty()
                            ? end
                            : Math.min(end, page.get(page.size() - 1).id());
                    seen += page.size();
                }
                return openings == disk.openings() ? found : List.of();
            }
        }

        public void rewind() {
            position = START;
        }

        /** The id up to which it has looked. */
        public long position() {
            return position;
        }

        public boolean isAtEnd() {
            synchronized (Outbox.this) {
                return position >= lastId && openings == disk.openings();
            }
        }
    }

    private @Nullable List<Entry> after(long id, int most) {
        List<Entry> stored = disk.after(id, most);
        return stored == null || !stored.isEmpty()
                ? stored
                : inMemory.tailMap(id, false).values().stream()
                        .limit(most)
                        .map(Held::entry)
                        .toList();
    }

    /** The newest entries, as far as they are among the last {@code most} that were added. */
    public synchronized List<Entry> newest(int most) {
        List<Entry> found = new ArrayList<>(requireNonNullElse(disk.after(lastId - most, most), List.of()));
        found.removeIf(disk::isConfirmed);
        inMemory.tailMap(lastId - most, false).values().forEach(each -> found.add(each.entry()));
        return found;
    }

    /** The destination has these entries. */
    public synchronized void confirm(List<Entry> entries) {
        List<Long> stored = new ArrayList<>();
        for (Entry entry : entries) {
            if (!removeFromMemory(entry.id())) {
                stored.add(entry.id());
            }
        }
        disk.confirm(stored);
    }

    /** The destination will never take this entry, which must not hold up the others. */
    public synchronized void giveUp(Entry entry) {
        countLoss(entry.kind());
        confirm(List.of(entry));
    }

    public synchronized boolean isEmpty() {
        return inMemory.isEmpty() && disk.count() == 0;
    }

    public synchronized Counts counts() {
        return new Counts(inMemory.size() + disk.count(), lostMeasurements, lostEvents);
    }

    synchronized void tick() {
        if (closed) {
            return;
        }
        ticks++;
        disk.tick();
        if (disk.isOpen() && inMemory.values().stream().anyMatch(each -> each.dueAtTick() <= ticks)) {
            moveToDisk();
        }
        if (lostMeasurements + lostEvents > reportedLosses && log.isDue("losses")) {
            reportLosses();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        disk.confirm(List.of());
        moveToDisk();
        held().forEach(entry -> countLoss(entry.kind()));
        inMemory.clear();
        if (lostMeasurements + lostEvents > reportedLosses) {
            reportLosses();
        }
        disk.close();
    }

    private Stream<Entry> held() {
        return inMemory.values().stream().map(Held::entry);
    }

    private void moveToDisk() {
        if (disk.isOpen() && !inMemory.isEmpty() && disk.append(held().toList())) {
            inMemory.clear();
            bytesInMemory = 0;
        }
    }

    private boolean removeFromMemory(long id) {
        Held removed = inMemory.remove(id);
        bytesInMemory -= removed == null ? 0 : removed.entry().size();
        return removed != null;
    }

    /** For a message that never got into the outbox, too. */
    public synchronized void countLoss(Kind kind) {
        if (kind == Kind.MEASUREMENT) {
            lostMeasurements++;
        } else {
            lostEvents++;
        }
    }

    private void reportLosses() {
        reportedLosses = lostMeasurements + lostEvents;
        log.warnAlways("lost since the start: " + lostMeasurements + " message(s) with measured values only, and "
                + lostEvents + " with a change of state or a result"
                + (disk.isOpen() ? "; if the store is full, raise plant.storeMegabytes" : ""));
    }
}
