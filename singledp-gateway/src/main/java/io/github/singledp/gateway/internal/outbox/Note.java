// SPDX-License-Identifier: Apache-2.0
package io.github.singledp.gateway.internal.outbox;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A few lines that must outlast a restart, in the folder of the stores.
 *
 * @param file null if the user wants no such folder
 */
public record Note(@Nullable Path file) {
    private static final int MOST_BYTES = 1 << 16;

    /** {@code owner} tells notes of one kind apart, and may be any text. */
    public static Note in(String folder, String kind, String owner) {
        UUID id = UUID.nameUUIDFromBytes(owner.getBytes(StandardCharsets.UTF_8));
        return new Note(folder.isEmpty() ? null : Path.of(folder, kind + "-" + id + ".txt"));
    }

    /** Empty if there is none, or it cannot be read. */
    public String read() {
        try (InputStream in = file == null ? InputStream.nullInputStream() : Files.newInputStream(file)) {
            return new String(in.readNBytes(MOST_BYTES), StandardCharsets.UTF_8);
        } catch (IOException none) {
            return "";
        }
    }

    /** Writes in place, which a full disk allows too. */
    public void write(String text) throws IOException {
        if (file == null) {
            return;
        }
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        try (FileChannel channel = FileChannel.open(file, CREATE, WRITE)) {
            ByteBuffer bytes = StandardCharsets.UTF_8.encode(text);
            while (bytes.hasRemaining()) {
                channel.write(bytes);
            }
            channel.truncate(channel.position()).force(false);
        }
    }
}
