// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.recording;

import static java.util.Objects.requireNonNull;

import io.github.singledp.ControllerEvent;
import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Note;
import io.github.singledp.gateway.internal.outbox.QuietLog;
import io.github.singledp.gateway.internal.outbox.Storage;
import io.github.singledp.gateway.internal.recording.Retention.Writing;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** Writes an outbox to files or a database in batches, and tries again for as long as they fail. */
public final class Recorder extends Forwarder {
    /** Measured values wait this long for company, which spares a memory card. Changes of state do not. */
    private static final Duration GATHERING = Duration.ofMillis(4500);

    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final int BATCH = 500;

    /** How many of the newest images are tried, to see whether a table that refuses one takes any. */
    private static final int WITNESSES = 32;

    /** A controller that is being recorded. */
    public record Source(String port, int address, String line) {}

    private final Sink sink;
    private final @Nullable Retention retention;
    private final List<Source> sources = new CopyOnWriteArrayList<>();
    private Writing writing = Writing.UNTRIED;
    private long writtenUpTo;
    private long nextWrite = System.nanoTime();

    private Recorder(
            CamelContext camel,
            String destination,
            Storage storage,
            @Nullable Keeping kept,
            Function<QuietLog, Sink> sink) {
        super(camel, destination, storage, GATHERING.plus(RETRY));
        this.sink = sink.apply(log);
        this.retention = kept == null
                ? null
                : new Retention(
                        this.sink,
                        kept.time(),
                        Note.in(kept.storeFolder(), "clock", destination),
                        log,
                        Instant.now(),
                        System.nanoTime());
    }

    /**
     * What cannot be written waits in memory, as the disk is the likely fault.
     *
     * @param kept how long records are kept; null for good
     */
    public static Feed toFiles(CamelContext camel, Path folder, Source source, @Nullable Keeping kept) {
        String destination = "files:" + folder.toAbsolutePath().normalize();
        return Feed.to(
                camel,
                destination,
                Recorder.class,
                () -> new Recorder(camel, destination, Storage.MEMORY, kept, log -> new DayFiles(folder)),
                recorder -> {
                    recorder.warnOfSharedAddress(source);
                    return recorder.feed(source, DayFiles::textsByFile, DayFiles::textByFile);
                });
    }

    private void warnOfSharedAddress(Source source) {
        if (sources.stream()
                .anyMatch(other ->
                        other.address() == source.address() && !other.port().equals(source.port()))) {
            log.warn("two controllers have the address " + source.address()
                    + ", and the files do not tell their ports apart; give the one on " + source.port()
                    + " a folder of its own");
        }
    }

    public static Feed toDatabase(
            CamelContext camel, Database database, Storage storage, Source source, @Nullable Keeping kept) {
        String destination = "database";
        return Feed.to(
                camel,
                destination,
                Recorder.class,
                () -> new Recorder(camel, destination, storage, kept, log -> new ZoneSamples(database, log)),
                recorder -> recorder.feed(
                        source,
                        image -> Map.of(source.line(), ZoneSamples.payload(image, source.port())),
                        event -> Map.entry(source.line(), ZoneSamples.payload(event, source.port()))));
    }

    private Feed feed(
            Source source,
            Function<ProcessImage, Map<String, String>> payloadsByTarget,
            Function<ControllerEvent, Map.Entry<String, String>> payloadByTarget) {
        sources.add(source);
        return Feed.of(
                (image, kind) ->
                        payloadsByTarget.apply(image).forEach((target, payload) -> outbox.add(target, payload, kind)),
                event -> {
                    Map.Entry<String, String> payload = payloadByTarget.apply(event);
                    outbox.add(payload.getKey(), payload.getValue(), Entry.Kind.EVENT);
                },
                () -> sources.remove(source),
                () -> {});
    }

    @Override
    protected void forward() throws InterruptedException {
        try (sink) {
            while (!isDone(outbox.isEmpty())) {
                long newest = outbox.lastId();
                boolean isDue = isDue(newest);
                deleteOld();
                if (!isDue) {
                    outbox.awaitAfter(newest, IDLE);
                } else if (!writeOldest(newest) && !pause(RETRY)) {
                    return;
                }
            }
        }
    }

    private boolean isDue(long newest) {
        return !outbox.isEmpty()
                && (isStopping()
                        || System.nanoTime() - nextWrite >= 0
                        || outbox.lastEventId() > writtenUpTo
                        || newest - writtenUpTo >= BATCH);
    }

    /** False if it has to be tried again. */
    private boolean writeOldest(long newest) {
        try {
            List<Entry> batch = outbox.reader(entry -> true).next(BATCH);
            for (List<Entry> part : sink.parts(intact(batch))) {
                write(part);
            }
            if (batch.size() < BATCH) {
                writtenUpTo = newest;
            }
            nextWrite = System.nanoTime() + (batch.size() < BATCH ? GATHERING.toNanos() : 0);
            works();
            if (writing == Writing.FAILS) {
                log.info("recording again");
            }
            writing = Writing.WORKS;
        } catch (IOException | RuntimeException e) {
            fails(e.getMessage() + "; images wait until it works again");
            writing = Writing.FAILS;
        }
        return writing == Writing.WORKS;
    }

    private List<Entry> intact(List<Entry> entries) {
        Map<Boolean, List<Entry>> byState = entries.stream().collect(Collectors.partitioningBy(sink::isIntact));
        requireNonNull(byState.get(false)).forEach(entry -> giveUp(entry, "the store has damaged it"));
        return requireNonNull(byState.get(true));
    }

    /** A table that refuses every image is at fault itself, so one is given up only when another has gone in. */
    private void write(List<Entry> part) throws IOException {
        String refusal = refusalOf(part);
        if (refusal == null) {
            return;
        }
        for (Entry witness : intact(outbox.newest(WITNESSES))) {
            if (refusalOf(List.of(witness)) == null) {
                sortOut(part.stream()
                        .filter(entry -> entry.id() != witness.id())
                        .toList());
                return;
            }
        }
        throw new IOException("the table refuses every image (" + refusal + "); check its constraints and triggers");
    }

    private void sortOut(List<Entry> entries) throws IOException {
        String refusal = refusalOf(entries);
        if (refusal != null && entries.size() == 1) {
            giveUp(entries.get(0), "the table refuses its values (" + refusal + ")");
        } else if (refusal != null) {
            sortOut(entries.subList(0, entries.size() / 2));
            sortOut(entries.subList(entries.size() / 2, entries.size()));
        }
    }

    /** Null if they are written. */
    private @Nullable String refusalOf(List<Entry> entries) throws IOException {
        try {
            if (!entries.isEmpty()) {
                sink.write(entries);
                outbox.confirm(entries);
            }
            return null;
        } catch (Sink.RefusedException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private void giveUp(Entry entry, String why) {
        log.warn((Json.event(entry.payload()) != null ? "an event" : "an image") + " is lost, because " + why);
        outbox.giveUp(entry);
    }

    private void deleteOld() {
        if (retention != null) {
            Set<String> lines = sources.stream().map(Source::line).collect(Collectors.toSet());
            retention.step(lines, writing, Instant.now(), System.nanoTime());
        }
    }
}
