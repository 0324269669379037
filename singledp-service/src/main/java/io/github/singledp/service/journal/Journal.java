// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.service.journal;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ControllerEvent.Kind;
import io.github.singledp.service.support.Failure;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the events of all controllers. While its file cannot be written, they wait in memory. */
public final class Journal implements AutoCloseable {
    public static final int MOST_FOUND = 50_000;

    private static final Logger LOG = LoggerFactory.getLogger("io.github.singledp.events");
    private static final String FILE = "journal.sqlite";

    /** Events wait this long for company, which spares a memory card. */
    private static final Duration GATHERING = Duration.ofSeconds(2);

    private static final int MOST_WAITING = 20_000;
    private static final int LATEST = 20;
    private static final Set<Integer> SQLITE_CORRUPT_OR_NO_DATABASE = Set.of(11, 26);

    /** Others have a line in the log already. */
    private static final Set<Kind> LOGGED = Set.of(Kind.ALARM, Kind.ALARM_ENDED, Kind.CHANGED);

    /** From {@code since} on, and before {@code until}. The controller is an address or a name. */
    public record Query(
            Instant since, Instant until, @Nullable String controller) {
        boolean finds(ControllerEvent event) {
            return !event.time().isBefore(since)
                    && event.time().isBefore(until)
                    && (controller == null
                            || controller.equals(Integer.toString(event.address()))
                            || controller.equals(event.name()));
        }
    }

    private final @Nullable Path path;
    private final int mostKept;
    private final ScheduledExecutorService writer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "singledp-journal"));

    /** Guards the file, and is taken before the journal's own lock, which the bus threads need. */
    private final Object fileLock = new Object();

    private @Nullable JournalFile file;
    private final Chatter chatter = new Chatter();
    private final List<JournalEntry> waiting = new ArrayList<>();
    private final Deque<JournalEntry> latest = new ArrayDeque<>();
    private int logged;
    private long lost;
    private volatile @Nullable String problem;

    /** With an empty folder, it is kept in memory alone. */
    @SuppressWarnings("FutureReturnValueIgnored") // The tasks throw nothing, and end with the journal.
    public Journal(String folder, int mostKept) {
        this.path = folder.isEmpty() ? null : Path.of(folder, FILE);
        this.mostKept = path == null ? Math.min(mostKept, MOST_WAITING) : mostKept;
        writer.execute(this::recall);
        writer.scheduleWithFixedDelay(
                () -> write(false), GATHERING.toMillis(), GATHERING.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** It never waits for the disk. */
    public synchronized void add(String port, ControllerEvent event) {
        JournalEntry entry = new JournalEntry(port, event, 1);
        if (chatter.passes(entry, System.nanoTime())) {
            admit(entry);
        }
    }

    private void admit(JournalEntry entry) {
        if (waiting.size() < MOST_WAITING) {
            waiting.add(entry);
        } else {
            lost++;
        }
        latest.addFirst(entry);
        if (latest.size() > LATEST) {
            latest.removeLast();
        }
    }

    private void recall() {
        synchronized (fileLock) {
            try {
                for (JournalFile.Line line : open().latest(LATEST)) {
                    JournalEntry entry = JournalEntry.parse(line.json());
                    synchronized (this) {
                        if (latest.size() < LATEST) {
                            latest.addLast(entry);
                        }
                    }
                }
            } catch (SQLException | IOException | RuntimeException e) {
                failed(e);
            }
        }
    }

    private JournalFile open() throws SQLException, IOException {
        if (file == null) {
            Path folder = path == null ? null : path.getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            file = new JournalFile(path);
        }
        return file;
    }

    void write(boolean withFolded) {
        synchronized (fileLock) {
            List<JournalEntry> batch;
            synchronized (this) {
                chatter.due(System.nanoTime() + (withFolded ? Chatter.PERIOD.toNanos() : 0))
                        .forEach(this::admit);
                batch = List.copyOf(waiting);
            }
            batch.stream().skip(logged).forEach(Journal::log);
            logged = batch.size();
            try {
                if (!batch.isEmpty()) {
                    open().add(batch, mostKept);
                    logged = 0;
                    problem = null;
                    synchronized (this) {
                        waiting.subList(0, batch.size()).clear();
                    }
                }
            } catch (SQLException | IOException | RuntimeException e) {
                failed(e);
            }
        }
    }

    private static void log(JournalEntry entry) {
        ControllerEvent event = entry.event();
        if (LOGGED.contains(event.event()) && event.by() == null) {
            LOG.info("{}, zone {}: {}", Words.controller(event), event.zone(), Words.of(entry));
        }
    }

    private void failed(Exception failure) {
        if (file != null) {
            file.close();
            file = null;
        }
        if (path != null
                && failure instanceof SQLException sql
                && SQLITE_CORRUPT_OR_NO_DATABASE.contains(sql.getErrorCode())) {
            File aside = new File(path + "." + Instant.now().getEpochSecond() + ".damaged");
            if (path.toFile().renameTo(aside)) {
                LOG.warn("The journal is damaged, and begins anew. The old file is kept as {}", aside);
                return;
            }
        }
        String why = "cannot use " + path + " (" + Failure.oneLine(failure)
                + "), so events wait in memory; check plant.store and the room on its disk";
        if (problem == null) {
            LOG.warn("The journal {}", why);
        }
        problem = why;
    }

    /** A JSON array, oldest first. Empty if there are more than {@value #MOST_FOUND}. */
    public Optional<String> find(Query query) throws IOException {
        synchronized (fileLock) {
            List<JournalFile.Line> lines;
            try {
                lines = open().find(query, MOST_FOUND + 1);
            } catch (SQLException | IOException e) {
                failed(e);
                throw new IOException(
                        "the journal cannot be read (" + Failure.oneLine(e) + "); see the service's log", e);
            }
            unwritten().stream()
                    .filter(entry -> query.finds(entry.event()))
                    .forEach(entry ->
                            lines.add(new JournalFile.Line(entry.event().time().toEpochMilli(), entry.toJson())));
            lines.sort(Comparator.comparingLong(JournalFile.Line::millis));
            return lines.size() > MOST_FOUND
                    ? Optional.empty()
                    : Optional.of(
                            lines.stream().map(JournalFile.Line::json).collect(Collectors.joining(",", "[", "]")));
        }
    }

    private synchronized List<JournalEntry> unwritten() {
        return Stream.concat(waiting.stream(), chatter.folded().stream()).toList();
    }

    /** Newest first. */
    public synchronized List<JournalEntry> latest() {
        return Stream.concat(chatter.folded().stream(), latest.stream())
                .sorted(Comparator.comparing(
                                (JournalEntry entry) -> entry.event().time())
                        .reversed())
                .limit(LATEST)
                .toList();
    }

    /** Empty while all is well. */
    public synchronized Optional<String> problem() {
        return Optional.ofNullable(problem)
                .or(() -> Optional.of("has lost " + lost + " events").filter(text -> lost > 0));
    }

    @Override
    public void close() {
        writer.shutdown();
        synchronized (fileLock) {
            write(true);
            if (file != null) {
                file.close();
                file = null;
            }
        }
    }
}
