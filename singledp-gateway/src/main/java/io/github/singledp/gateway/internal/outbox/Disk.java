// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import static java.util.Objects.requireNonNull;

import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An outbox's store, with all that can go wrong with it. No method throws: a store that fails is closed and tried again, and
 * a damaged one is repaired. For one thread at a time.
 */
final class Disk {
    private static final int TICKS_BETWEEN_TRIES = 20;

    /** A sector that cannot be read looks like any other fault of the disk, until it has recurred. */
    private static final int MOST_READ_FAILURES = 3;

    private final Storage storage;
    private final QuietLog log;
    private final Consumer<Kind> onLoss;

    /** Delivered, but still in the file. */
    private final Set<Long> confirmed = new HashSet<>();

    private @Nullable Store store;
    private long lastId;
    private long offset;
    private int openings;
    private int ticksClosed;
    private int readFailures;

    Disk(Storage storage, QuietLog log, Consumer<Kind> onLoss) {
        this.storage = storage;
        this.log = log;
        this.onLoss = onLoss;
        open(false);
    }

    boolean isOpen() {
        return store != null;
    }

    /** Changes whenever entries may have turned up that a reader has passed already. */
    int openings() {
        return openings;
    }

    long count() {
        return store == null ? 0 : Math.max(0, store.count() - confirmed.size());
    }

    private void open(boolean repairFirst) {
        Path file = storage.file();
        if (file == null) {
            return;
        }
        try {
            if (repairFirst) {
                log.warn("the store is damaged. What is intact goes on, and the old file is now " + Store.repair(file));
            }
            Store opened = Store.open(file, storage.limitBytes());
            if (openings == 0) {
                Namesake.of(file).forEach(namesake -> takeOver(namesake, opened));
            }
            long earlier = offset;
            offset = opened.renumber(earlier, lastId);
            if (offset != earlier) {
                confirmed.clear();
            }
            store = opened;
            openings++;
        } catch (IOException | SQLException e) {
            if (Store.isDamage(e) && !repairFirst) {
                open(true);
            } else {
                log.warn(
                        "cannot use the store " + file + " (" + e
                                + "), so messages wait in memory until it works again; plant.store must be a folder with room, which no other service uses");
            }
        }
    }

    private void takeOver(Namesake namesake, Store own) {
        try {
            namesake.moveInto(own);
        } catch (IOException | SQLException e) {
            log.warn("cannot take over the messages in " + namesake.file() + " (" + e
                    + "); check the disk. The next start tries again");
        }
    }

    /** Returns whether they are on disk now. */
    boolean append(List<Entry> entries) {
        if (store == null) {
            return false;
        }
        try {
            store.append(entries).forEach(onLoss);
            lastId = entries.get(entries.size() - 1).id();
            return true;
        } catch (SQLException e) {
            writeFailed(e);
            return false;
        }
    }

    /** Null if it cannot be read just now. */
    @Nullable
    List<Entry> after(long id, int most) {
        if (store == null || id >= lastId || store.count() == 0) {
            return List.of();
        }
        try {
            return store.after(id, most);
        } catch (SQLException e) {
            if (Store.isDamage(e) || ++readFailures >= MOST_READ_FAILURES) {
                repair();
            } else {
                log.warn("cannot read the store " + storage.file() + " (" + e.getMessage()
                        + "), and tries again; check the disk");
                close();
            }
            return null;
        }
    }

    boolean isConfirmed(Entry entry) {
        return confirmed.contains(entry.id());
    }

    void confirm(Collection<Long> ids) {
        confirmed.addAll(ids);
        removeConfirmed();
    }

    private void removeConfirmed() {
        if (store != null && !confirmed.isEmpty()) {
            try {
                store.remove(confirmed);
                confirmed.clear();
                readFailures = store.count() == 0 ? 0 : readFailures;
            } catch (SQLException e) {
                writeFailed(e);
            }
        }
    }

    void tick() {
        if (store == null && ++ticksClosed % TICKS_BETWEEN_TRIES == 0) {
            open(false);
        }
        removeConfirmed();
    }

    private void writeFailed(SQLException failure) {
        if (Store.isDamage(failure)) {
            repair();
        } else {
            log.warn("cannot write the store " + storage.file() + " (" + failure.getMessage()
                    + "), so messages wait in memory; check the disk");
        }
    }

    private void repair() {
        long before = requireNonNull(store).count();
        readFailures = 0;
        close();
        open(true);
        // Their kinds cannot be read any more, so they count as the worse loss.
        for (long left = store == null ? before : store.count(); left < before; left++) {
            onLoss.accept(Kind.EVENT);
        }
    }

    void close() {
        try (Store ignored = store) {
            store = null;
        } catch (SQLException e) {
            log.warn("cannot close the store " + storage.file() + " (" + e.getMessage() + ")");
        }
    }
}
