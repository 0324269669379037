// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Finds the stores whose messages nobody sends, as after a new {@code plant.line} or on a standby. */
final class Leftovers {
    private static final Pattern STORE = Pattern.compile("(mqtt|sparkplug|database)-.*\\.db");

    private record Seen(FileTime changedAt, long count) {}

    private final Map<Path, Seen> found = new ConcurrentHashMap<>();
    private final Set<Path> expected = ConcurrentHashMap.newKeySet();

    /** A route of this gateway would send this store, if it ran. */
    void expect(Path file) {
        expected.add(file);
    }

    /** Looks into each store of the folder that is not in use, unless it is as it was at the last look. */
    void search(Path folder, Set<Path> inUse) {
        List<Path> files;
        try (Stream<Path> listing = Files.list(folder)) {
            files = listing.filter(
                            file -> STORE.matcher(file.getFileName().toString()).matches() && !inUse.contains(file))
                    .toList();
        } catch (IOException | UncheckedIOException noFolder) {
            files = List.of();
        }
        found.keySet().retainAll(files);
        files.forEach(this::lookInto);
    }

    private void lookInto(Path file) {
        try {
            Seen before = found.get(file);
            if (before == null || !before.changedAt().equals(Files.getLastModifiedTime(file))) {
                long count = Store.countIn(file);
                found.put(file, new Seen(Files.getLastModifiedTime(file), count));
                if (count > 0) {
                    new QuietLog("store").warn(problem(file, count));
                }
            }
        } catch (IOException | SQLException e) {
            found.remove(file);
            LoggerFactory.getLogger(Leftovers.class).debug("Another service may be using {}", file, e);
        }
    }

    private String problem(Path file, long count) {
        return count + " message(s) wait in " + file
                + (expected.contains(file)
                        ? " until its routes run again"
                        : ", and no route sends them. Run a service with the plant.line in that name, or delete the file");
    }

    void forget(@Nullable Path file) {
        found.keySet().removeIf(each -> each.equals(file));
    }

    Stream<Destination> destinations() {
        return found.entrySet().stream()
                .filter(each -> each.getValue().count() > 0)
                .map(each -> new Destination(
                        "store:" + each.getKey().getFileName(),
                        Destination.State.UNSERVED,
                        problem(each.getKey(), each.getValue().count()),
                        new Outbox.Counts(each.getValue().count(), 0, 0)));
    }
}
