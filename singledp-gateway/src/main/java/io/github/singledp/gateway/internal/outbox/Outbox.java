package io.github.singledp.gateway.internal.outbox;

import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The messages for one destination, in order, until it confirms them. They start in memory, and move to disk only if
 * they have to wait, so a healthy gateway does not wear its memory card. A disk that fails never stops the flow: then
 * they stay in memory. Any thread may add; one delivers.
 */
public final class Outbox implements AutoCloseable {
    /** What waits now, and what was given up since the start. */
    public record Counts(long waiting, long lostMeasurements, long lostEvents) {}

    private final Storage storage;
    private final QuietLog log;
    /** All of these are newer than those in the store. */
    private final Deque<Entry> inMemory = new ArrayDeque<>();

    private @Nullable Store store;
    private long bytesInMemory;
    private long lastId;
    private long lastIdAtTick;
    private long confirmedId;
    private long lostMeasurements;
    private long lostEvents;
    private long reportedLosses;

    public Outbox(Storage storage, QuietLog log) {
        this.storage = storage;
        this.log = log;
        openStore(false);
        lastId = store == null ? 0 : store.lastId();
    }

    private void openStore(boolean damaged) {
        Path file = storage.file();
        if (file == null) {
            return;
        }
        try {
            if (damaged) {
                log.warn("the store is damaged, and what waited in it is lost; it is now " + Store.setAside(file));
            }
            store = Store.open(file, storage.limitBytes());
        } catch (IOException | SQLException e) {
            if (Store.isDamage(e) && !damaged) {
                openStore(true);
            } else {
                log.warn("cannot use the store " + file + " (" + e + "), so messages wait in memory and do not survive"
                        + " a restart; set plant.store to a writable folder that no other gateway uses");
            }
        }
    }

    /** Returns the id of the new entry. */
    public synchronized long add(String target, String payload, Kind kind) {
        Entry entry = new Entry(++lastId, target, payload, kind);
        inMemory.add(entry);
        bytesInMemory += entry.size();
        if (bytesInMemory > storage.memoryLimitBytes()) {
            moveToStore(lastId);
        }
        while (bytesInMemory > storage.memoryLimitBytes()) {
            Entry evicted = inMemory.stream()
                    .filter(each -> each.kind() == Kind.MEASUREMENT)
                    .findFirst()
                    .orElseGet(inMemory::getFirst);
            inMemory.remove(evicted);
            bytesInMemory -= evicted.size();
            countLoss(evicted.kind());
        }
        notifyAll();
        return entry.id();
    }

    /** The oldest entries, which stay until they are confirmed. Empty if none came within the patience. */
    public synchronized List<Entry> peek(int most, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (isEmpty() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        List<Entry> oldest = new ArrayList<>();
        if (store != null && hasStored()) {
            try {
                oldest.addAll(store.after(confirmedId, most));
            } catch (SQLException e) {
                replaceStore();
            }
        }
        inMemory.stream().limit(most - oldest.size()).forEach(oldest::add);
        return oldest;
    }

    /** The destination has this entry, and those before it. */
    public synchronized void confirm(Entry entry) {
        boolean wasStored = hasStored();
        confirmedId = entry.id();
        removeFromMemory(confirmedId);
        if (wasStored) {
            removeConfirmedFromStore();
        }
    }

    private void removeConfirmedFromStore() {
        if (store != null) {
            try {
                store.removeUpTo(confirmedId);
            } catch (SQLException e) {
                storeFailed(e);
            }
        }
    }

    /** The destination will never take this entry, the oldest, which must not hold up the others. */
    public synchronized void giveUp(Entry entry) {
        countLoss(entry.kind());
        confirm(entry);
    }

    /** False once the entry with this id is known to be delivered or lost. */
    public synchronized boolean mayHold(long id) {
        return id > confirmedId && !isEmpty();
    }

    public synchronized boolean isEmpty() {
        return inMemory.isEmpty() && !hasStored();
    }

    public synchronized Counts counts() {
        return new Counts(inMemory.size() + (store == null ? 0 : store.count()), lostMeasurements, lostEvents);
    }

    /** Moves to disk what has been waiting since the last tick. */
    synchronized void tick() {
        moveToStore(lastIdAtTick);
        lastIdAtTick = lastId;
        if (lostMeasurements + lostEvents > reportedLosses && log.isDue("losses")) {
            reportLosses();
        }
    }

    @Override
    public synchronized void close() {
        // A full disk may have prevented it earlier.
        removeConfirmedFromStore();
        moveToStore(lastId);
        inMemory.forEach(entry -> countLoss(entry.kind()));
        removeFromMemory(lastId);
        if (lostMeasurements + lostEvents > reportedLosses) {
            reportLosses();
        }
        closeStore();
    }

    private boolean hasStored() {
        return store != null && store.count() > 0 && store.lastId() > confirmedId;
    }

    private void moveToStore(long upToId) {
        if (store == null || inMemory.isEmpty() || inMemory.getFirst().id() > upToId) {
            return;
        }
        try {
            store.append(inMemory.stream()
                            .takeWhile(entry -> entry.id() <= upToId)
                            .toList())
                    .forEach(this::countLoss);
            removeFromMemory(upToId);
        } catch (SQLException e) {
            storeFailed(e);
        }
    }

    private void removeFromMemory(long upToId) {
        while (!inMemory.isEmpty() && inMemory.getFirst().id() <= upToId) {
            bytesInMemory -= inMemory.removeFirst().size();
        }
    }

    private void storeFailed(SQLException failure) {
        if (Store.isDamage(failure)) {
            replaceStore();
        } else {
            log.warn("cannot write the store " + storage.file() + " (" + failure.getMessage()
                    + "), so messages wait in memory; check the disk");
        }
    }

    private void replaceStore() {
        // Their kinds cannot be read any more, so they count as the worse loss.
        lostEvents += store == null ? 0 : store.count();
        closeStore();
        openStore(true);
    }

    private void closeStore() {
        try (Store ignored = store) {
            store = null;
        } catch (SQLException e) {
            log.warn("cannot close the store " + storage.file() + " (" + e.getMessage() + ")");
        }
    }

    private void countLoss(Kind kind) {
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
                + (store == null ? "" : "; if the store is full, raise plant.storeMegabytes"));
    }
}
