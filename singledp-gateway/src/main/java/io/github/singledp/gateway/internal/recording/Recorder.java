package io.github.singledp.gateway.internal.recording;

import io.github.singledp.ProcessImage;
import io.github.singledp.gateway.internal.block.Feed;
import io.github.singledp.gateway.internal.block.Json;
import io.github.singledp.gateway.internal.outbox.Entry;
import io.github.singledp.gateway.internal.outbox.Entry.Kind;
import io.github.singledp.gateway.internal.outbox.Forwarder;
import io.github.singledp.gateway.internal.outbox.Forwarders;
import io.github.singledp.gateway.internal.outbox.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.camel.CamelContext;

/** Writes an outbox to files or a database, and tries again for as long as they fail. */
public final class Recorder extends Forwarder {
    private static final Duration RETRY = Duration.ofSeconds(1);

    private final Sink sink;
    private boolean failing;

    private Recorder(CamelContext camel, String destination, Storage storage, Sink sink) {
        super(camel, destination, storage);
        this.sink = sink;
    }

    /** What cannot be written waits in memory, as the disk is the likely fault. */
    public static Feed toFiles(CamelContext camel, Path folder) {
        String destination = "files:" + folder.toAbsolutePath().normalize();
        return feed(camel, destination, Storage.MEMORY, () -> new DayFiles(folder), DayFiles::textsByFile);
    }

    public static Feed toDatabase(CamelContext camel, Database database, String line, Storage storage) {
        return feed(
                camel,
                "database",
                storage,
                () -> new ZoneSamples(camel, database.dataSource(camel)),
                image -> Map.of(line, Json.of(image)));
    }

    private static Feed feed(
            CamelContext camel,
            String destination,
            Storage storage,
            Supplier<Sink> sink,
            Function<ProcessImage, Map<String, String>> payloadsByTarget) {
        Forwarders forwarders = Forwarders.of(camel);
        Recorder recorder = forwarders.acquire(
                destination, Recorder.class, () -> new Recorder(camel, destination, storage, sink.get()));
        return new Feed() {
            @Override
            public void accept(ProcessImage image, Kind kind) {
                payloadsByTarget.apply(image).forEach((target, payload) -> recorder.outbox.add(target, payload, kind));
            }

            @Override
            public void close() {
                forwarders.release(destination);
            }
        };
    }

    @Override
    protected void forward() throws InterruptedException {
        try (sink) {
            while (!isDone()) {
                for (Entry entry : outbox.peek(1, IDLE)) {
                    if (!write(entry) && !pause(RETRY)) {
                        return;
                    }
                }
            }
        }
    }

    /** False if it has to be tried again. */
    private boolean write(Entry entry) {
        try {
            sink.write(entry);
            outbox.confirm(entry);
            if (failing) {
                log.info("recording again");
            }
            failing = false;
        } catch (Sink.RefusedException e) {
            log.warn("an image is lost, because " + e.getMessage());
            outbox.giveUp(entry);
            failing = false;
        } catch (IOException | RuntimeException e) {
            log.warn(e.getMessage() + "; images wait until it works again");
            failing = true;
        }
        return !failing;
    }
}
