// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import static java.util.Objects.requireNonNull;

import io.github.singledp.gateway.internal.settings.Type;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/**
 * A store that differs from ours only in blanks at the end of its folder or line. Releases up to 0.2.0 took such blanks in
 * {@code plant.store} and {@code plant.line} as part of the name.
 */
record Namesake(Path file) {
    private static final int PAGE = 500;

    static List<Namesake> of(Path store) {
        Path own = store.toAbsolutePath().normalize();
        Path folder = requireNonNull(own.getParent());
        Stream<Path> otherFolders = folder.getParent() == null
                ? Stream.empty()
                : list(folder.getParent())
                        .filter(other -> !other.equals(folder)
                                && Type.stripped(other.toString()).equals(folder.toString()));
        return Stream.concat(Stream.of(folder), otherFolders)
                .flatMap(Namesake::list)
                .filter(other -> !other.equals(own) && other.toString().endsWith(".db"))
                .filter(other -> Type.stripped(nameOf(other)).equals(nameOf(own)))
                .sorted()
                .map(Namesake::new)
                .toList();
    }

    private static Stream<Path> list(Path folder) {
        try (Stream<Path> listing = Files.list(folder)) {
            return listing.toList().stream();
        } catch (IOException | UncheckedIOException noFolder) {
            return Stream.empty();
        }
    }

    /** The destination, a dash and the line. */
    private static String nameOf(Path file) {
        String encoded = file.getFileName().toString().replaceFirst("\\.db$", "");
        return URLDecoder.decode(encoded.replaceAll("%(?!\\p{XDigit}{2})", "%25"), StandardCharsets.UTF_8);
    }

    /** An entry leaves this store only once it is safe in the other, so a failure can at worst repeat some. */
    void moveInto(Store own) throws IOException, SQLException {
        String line = nameOf(file).substring(nameOf(file).indexOf('-') + 1);
        try (Store store = Store.open(file, Long.MAX_VALUE)) {
            for (List<Entry> page = first(store); !page.isEmpty(); page = first(store)) {
                own.appendAtEnd(page.stream()
                        .map(entry -> new Entry(0, renamed(entry.target(), line), entry.payload(), entry.kind()))
                        .toList());
                store.remove(page.stream().map(Entry::id).toList());
            }
        }
        Files.delete(file);
    }

    private static List<Entry> first(Store store) throws SQLException {
        return store.after(Long.MIN_VALUE, PAGE);
    }

    /** The line is all of a row's target, and some levels of a topic. */
    private static String renamed(String target, String line) {
        String renamed = ("/" + target + "/").replace("/" + line + "/", "/" + Type.stripped(line) + "/");
        return renamed.substring(1, renamed.length() - 1);
    }
}
